"""A plan must agree with what was reported to have happened."""

from laycan.solver.checking.replay import TIME_SLACK, Replay, Work, quantity_slack
from laycan.solver.model.scenario import FinishedOperation


def is_reported(replay: Replay, work: Work) -> bool:
    reports = replay.scenario.actuals.operations if replay.scenario.actuals else []
    return any(_matches(replay, report, work) for report in reports)


def check(replay: Replay) -> None:
    if not (actuals := replay.scenario.actuals):
        return
    tracks = {track.vessel.id: track for track in replay.tracks}
    for report in actuals.operations:
        if not any(_matches(replay, report, work) for work in tracks[report.vessel].works):
            subject = report.cargo or report.storage
            message = (
                f"the plan lacks {report.vessel}'s reported {report.action} of {subject} at {report.start}"
            )
            replay.report(3, "actual_ignored", message, 1, "count", vessel=report.vessel, cargo=report.cargo)
    for position in actuals.positions:
        at = replay.timeline.hours(position.at, position.port)
        track = tracks[position.vessel]
        last_port = track.stays[-1].port.id if track.stays else track.vessel.open_port
        there = any(s.port.id == position.port and s.departure >= at - TIME_SLACK for s in track.stays)
        if not there and last_port != position.port:
            message = f"{position.vessel} is not at {position.port} at {replay.when(at)}, as was reported"
            replay.report(
                1, "actual_ignored", message, 1, "count", vessel=position.vessel, port=position.port
            )


def _matches(replay: Replay, report: FinishedOperation, work: Work) -> bool:
    operation = work.operation
    return (
        (report.vessel, report.action, report.cargo, report.storage, report.parcel)
        == (work.vessel.id, operation.action, operation.cargo, operation.storage, operation.parcel)
        and abs(replay.timeline.hours(report.start, work.port.id) - work.start) <= TIME_SLACK
        and abs(replay.timeline.hours(report.end, work.port.id) - work.end) <= TIME_SLACK
        and abs(report.quantity - work.quantity) <= quantity_slack(report.quantity)
    )

"""Rule 9: no more vessels work at once in a port than it has berths."""

from collections import defaultdict

from laycan.solver.checking.replay import TIME_SLACK, Replay, Work


def check(replay: Replay) -> None:
    works_by_port: dict[str, list[Work]] = defaultdict(list)
    for work in replay.works:
        if work.port.berths and work.freed - work.start > TIME_SLACK:
            works_by_port[work.port.id].append(work)
    for port_id, works in works_by_port.items():
        berths = replay.ports[port_id].berths or 0
        working: list[Work] = []
        for work in sorted(works, key=lambda work: work.start):
            working = [other for other in working if other.freed > work.start + TIME_SLACK] + [work]
            vessels = sorted({other.vessel.id for other in working})
            if len(vessels) > berths:
                message = (
                    f"{', '.join(vessels)} all work at {port_id} at {replay.when(work.start)}, "
                    f"but it has {berths} berth{'s' if berths > 1 else ''}"
                )
                replay.report(9, "berths_exceeded", message, len(vessels) - berths, "count", **work.place)

"""The tables and the plot of a comparison with peers."""

from collections import defaultdict
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from benchmarks.peer_models.runs import SOLVERS, US, Result

_COLOURS = ("#0b5cad", "#d95f02", "#1b9e77", "#7570b3")


class Point(NamedTuple):
    """Means over the seeds. `cost` is None if any of them had no feasible plan."""

    seconds: float
    cost: float | None
    seeds: int


# By instance, solver and budget.
Curves = dict[str, dict[str, dict[float, Point]]]


def curves_of(results: list[Result]) -> Curves:
    groups = defaultdict(list)
    for result in sorted(results, key=lambda r: (len(r.instance), r.instance, r.budget)):
        groups[result.instance, result.solver, result.budget].append(result)
    curves: Curves = {}
    for (instance, solver, budget), runs in groups.items():
        costs = [run.cost for run in runs]
        point = Point(fmean(run.seconds for run in runs), None if None in costs else fmean(costs), len(runs))
        curves.setdefault(instance, {}).setdefault(solver, {})[budget] = point
    return curves


def tables(results: list[Result]) -> str:
    budgets = sorted({result.budget for result in results})
    short, long = budgets[0], budgets[-1]
    peers = [name for name in SOLVERS if name != US]
    columns = [(US, short), (US, long), *((peer, long) for peer in peers)]
    target = f"Target: {US} at {short:g} s is cheaper than each peer at {long:g} s"
    rows = []
    for instance, curves in curves_of(results).items():
        points = [curves.get(solver, {}).get(budget) for solver, budget in columns]
        cells = [_cell(point, budget) for point, (_, budget) in zip(points, columns, strict=True)]
        rows.append([instance, *cells, _verdict(points[0], points[2:])])
    versions = {result.solver: result.version for result in results}
    notes = [[peer, versions.get(peer, "not run"), SOLVERS[peer].cannot_express] for peer in peers]
    return "\n\n".join(
        [
            "Cost on one thread, priced by Laycan's checker. Lower is better.",
            _table(["Instance", *(f"{solver}, {budget:g} s" for solver, budget in columns), target], rows),
            _table(["Peer", "Version", "What it cannot express"], notes),
            "Each peer has a matrix for each vessel, with port time and cost folded into the arcs. None of "
            "them has stock limits or parcel sizes to choose, so pairs and networks are not compared.",
        ]
    )


def _cell(point: Point | None, budget: float) -> str:
    if point is None or point.cost is None:
        return "not run" if point is None else "no plan"
    remarks = [f"mean of {point.seeds}"] if point.seeds > 1 else []
    remarks += [f"took {point.seconds:.2g} s"] if not 0.8 < point.seconds / budget < 1.2 else []
    return f"{point.cost:,.0f}" + (f" ({', '.join(remarks)})" if remarks else "")


def _verdict(ours: Point | None, theirs: list[Point | None]) -> str:
    if ours is None or None in theirs:
        return "not run"
    if ours.cost is None:
        return "missed: no plan"
    costs = [point.cost for point in theirs if point.cost is not None]
    if not costs:
        return "met: no peer has a plan"
    margin = 100 * (min(costs) - ours.cost) / min(costs)
    return f"met, by {margin:.2f}%" if margin > 1e-9 else f"missed, by {abs(margin):.2f}%"


def _table(header: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def plot(results: list[Result], path: Path) -> None:
    import matplotlib as mpl
    from matplotlib.figure import Figure

    curves = curves_of(results)
    figure = Figure(figsize=(0.8 + 2.5 * max(2, len(curves)), 3.2), layout="constrained")
    panels = figure.subplots(1, len(curves), sharey=True, squeeze=False)[0]
    for panel, (instance, own) in zip(panels, curves.items(), strict=True):
        _draw(panel, instance, own)
    panels[0].set_ylim(bottom=-0.1)
    panels[0].set_ylabel("% above the cheapest plan shown")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    # Text stays text, and ids and the date are fixed: the file is small and changes only with the figures.
    with mpl.rc_context({"svg.fonttype": "none", "svg.hashsalt": "peers"}):
        figure.savefig(path, metadata={"Date": None})


def _draw(panel, instance: str, curves: dict[str, dict[float, Point]]) -> None:
    least = min((p.cost for curve in curves.values() for p in curve.values() if p.cost), default=1.0)
    for solver, colour in zip(SOLVERS, _COLOURS, strict=True):
        points = sorted(
            (p.seconds, 100 * (p.cost / least - 1)) for p in curves.get(solver, {}).values() if p.cost
        )
        seconds, gaps = [point[0] for point in points], [point[1] for point in points]
        panel.plot(
            seconds,
            gaps,
            "o-",
            color=colour,
            label=solver,
            markersize=3,
            linewidth=2 if solver == US else 1.2,
        )
    panel.set(title=instance, xlabel="seconds", xscale="log")
    panel.set_yscale("symlog", linthresh=1)
    for axis in (panel.xaxis, panel.yaxis):
        axis.set_major_formatter("{x:g}")
    panel.minorticks_off()
    panel.grid(color="#e6e6e6")
    panel.spines[["top", "right"]].set_visible(False)

"""The commands that make, check and question plans."""

from pathlib import Path
from typing import Annotated

import typer

from laycan.cli import parameters as given


def register(app: typer.Typer) -> None:
    for command in (solve, compare, check, assess, diff):
        app.command(rich_help_panel="Plans")(command)


def solve(
    file: given.ScenarioFile,
    method: given.Method = "auto",
    time_limit: given.TimeLimit = None,
    iterations: given.Iterations = None,
    seed: given.Seed = 1,
    threads: given.Threads = 1,
    output: given.ResultOutput = None,
    baseline: given.Baseline = None,
    as_of: given.AsOf = None,
    freeze_days: given.FreezeDays = None,
    change_cost: given.ChangeCost = None,
    date_order: given.DateOrder = None,
    decimal_mark: given.DecimalMark = None,
    encoding: given.Encoding = None,
) -> None:
    """Plan a scenario. Ctrl-C stops the search and keeps the best plan so far."""
    from laycan.cli import inputs, results, watching
    from laycan.solver.questions import plan as planning

    options = inputs.search_options(
        method, time_limit, iterations, seed, threads, freeze_days=freeze_days, change_cost=change_cost
    )
    delivery = results.Delivery(output, file)
    scenario = inputs.scenario_in(file, date_order, decimal_mark, encoding)
    in_force, now = inputs.replan_from(baseline, as_of)
    with inputs.naming_flags("options."), watching.watching() as watcher:
        plan = planning.solve(scenario, options, baseline=in_force, as_of=now, observer=watcher)
    delivery.finish(plan, scenario.currency, feasible=plan.feasible)


def compare(
    file: given.ScenarioFile,
    method: given.Method = "auto",
    time_limit: given.TimeLimit = None,
    iterations: given.Iterations = None,
    seed: given.Seed = 1,
    threads: given.Threads = 1,
    output: given.ResultOutput = None,
    arms: given.Arms = None,
    laycan_days: given.LaycanDays = None,
    by_pair: given.ByPair = False,
    samples: given.Samples = None,
    baseline: given.Baseline = None,
    as_of: given.AsOf = None,
    freeze_days: given.FreezeDays = None,
    change_cost: given.ChangeCost = None,
    date_order: given.DateOrder = None,
    decimal_mark: given.DecimalMark = None,
    encoding: given.Encoding = None,
) -> None:
    """Compare VMI with COA terms. All its searches share the time limit equally."""
    from laycan.cli import inputs, results, watching
    from laycan.solver.questions import compare as comparing

    terms = {
        "arms": inputs.arms_from(arms),
        "laycan_days": laycan_days,
        "by_pair": by_pair or None,
        "samples": samples,
    }
    options = inputs.search_options(
        method,
        time_limit,
        iterations,
        seed,
        threads,
        freeze_days=freeze_days,
        change_cost=change_cost,
        **terms,
    )
    delivery = results.Delivery(output, file)
    scenario = inputs.scenario_in(file, date_order, decimal_mark, encoding)
    in_force, now = inputs.replan_from(baseline, as_of)
    with inputs.naming_flags("options."), watching.watching() as watcher:
        comparison = comparing.compare(scenario, options, baseline=in_force, as_of=now, observer=watcher)
    delivery.finish(comparison, scenario.currency, feasible=comparison.vmi.feasible)


def check(
    file: given.ScenarioFile,
    plan: given.PlanFile,
    output: given.ResultOutput = None,
    date_order: given.DateOrder = None,
    decimal_mark: given.DecimalMark = None,
    encoding: given.Encoding = None,
) -> None:
    """Replay any plan by the rules: price it, and list what it breaks."""
    from laycan.cli import inputs, results, terminal
    from laycan.solver.questions import plan as planning

    delivery = results.Delivery(output, file)
    scenario = inputs.scenario_in(file, date_order, decimal_mark, encoding)
    with terminal.refusing_bad_input(plan):
        checked = planning.check(scenario, inputs.plan_in(plan))
    delivery.finish(checked, scenario.currency, feasible=checked.feasible)


def assess(
    file: given.ScenarioFile,
    plan: given.PlanFile,
    cargo: Annotated[Path, given.file_argument("CARGO", "The cargo on offer, as a JSON object.")],
    method: given.Method = "auto",
    time_limit: given.TimeLimit = None,
    iterations: given.Iterations = None,
    seed: given.Seed = 1,
    threads: given.Threads = 1,
    output: given.ResultOutput = None,
    as_of: given.AsOf = None,
    freeze_days: given.FreezeDays = None,
    change_cost: given.ChangeCost = None,
    date_order: given.DateOrder = None,
    decimal_mark: given.DecimalMark = None,
    encoding: given.Encoding = None,
) -> None:
    """Should we take this cargo? Gives the change in profit, the break-even freight and the best vessels."""
    from laycan.cli import inputs, results, watching
    from laycan.solver.model.scenario import Cargo
    from laycan.solver.questions import assess as assessing

    options = inputs.search_options(
        method, time_limit, iterations, seed, threads, freeze_days=freeze_days, change_cost=change_cost
    )
    delivery = results.Delivery(output, file, plan, cargo)
    scenario = inputs.scenario_in(file, date_order, decimal_mark, encoding)
    in_force, offered, now = inputs.plan_in(plan), inputs.document_in(cargo, Cargo), inputs.as_of_from(as_of)
    with inputs.naming_flags("options."), watching.watching() as watcher:
        answer = assessing.assess(scenario, in_force, offered, options, as_of=now, observer=watcher)
    delivery.finish(answer, scenario.currency, feasible=answer.feasible)


def diff(
    before: Annotated[Path, given.file_argument("BEFORE", "The earlier plan, as JSON.")],
    after: Annotated[Path, given.file_argument("AFTER", "The later plan, as JSON.")],
    output: given.ResultOutput = None,
) -> None:
    """Show what changed between two plans: cargoes, calls and profit."""
    from laycan.cli import inputs, results
    from laycan.solver.replanning.changes import diff_plans

    delivery = results.Delivery(output, before, after)
    delivery.finish(diff_plans(inputs.plan_in(before), inputs.plan_in(after)), None, feasible=True)

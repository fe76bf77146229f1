"""The command that rolls a scenario forward."""

from typing import Annotated

import typer

from laycan.cli import parameters as given


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel="Scenarios")(roll)


def roll(
    file: given.ScenarioFile,
    plan: given.PlanFile,
    start: Annotated[str, typer.Option(metavar="MOMENT", help="The new start.", show_default=False)],
    output: given.ScenarioOutput = "-",
    end: Annotated[
        str | None, typer.Option(metavar="MOMENT", help="A later end.", show_default=False)
    ] = None,
    plan_output: Annotated[
        str | None,
        typer.Option(metavar="PATH", help="Save the rest of the plan, the new baseline.", show_default=False),
    ] = None,
    date_order: given.DateOrder = None,
    decimal_mark: given.DecimalMark = None,
    encoding: given.Encoding = None,
) -> None:
    """Move a scenario's start, carrying over positions, cargo aboard, stock and commitments."""
    from laycan.cli import inputs, outputs, terminal
    from laycan.solver.formats.refusal import refusal
    from laycan.solver.model.moments import parse_moment
    from laycan.solver.model.validation import parse_scenario
    from laycan.solver.questions.roll import roll_forward
    from laycan.solver.replanning.rolling import roll_horizon

    target = outputs.Output(output, sources=[file, plan], folders=True)
    plan_target = plan_output and outputs.Output(plan_output, sources=[file, plan])
    scenario, in_force = inputs.scenario_in(file, date_order, decimal_mark, encoding), inputs.plan_in(plan)
    new_start = inputs.moment_from("--start", start)
    new_end = inputs.moment_from("--end", end) if end else None
    with terminal.refusing_bad_input():
        if plan_target and plan_target.path.absolute() == target.path.absolute():
            raise refusal("--plan-output", "is the same as --output; choose another name")
        if new_end and new_end < parse_moment(scenario.end):
            raise refusal("--end", f"must not lie before the scenario's end ({scenario.end})")
        extended = roll_horizon(scenario, new_end) if new_end else scenario
        rolled, rest = roll_forward(extended, in_force, new_start)
        # What was reported may break a rule, and the file could then not be read again.
        parse_scenario(rolled.model_dump(mode="json"))
    target.save_scenario(rolled)
    if plan_target:
        plan_target.save_result(rest)

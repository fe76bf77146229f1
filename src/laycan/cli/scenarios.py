"""The commands that write scenarios."""

from typing import Annotated

import typer

from laycan.cli import parameters as given


def register(app: typer.Typer) -> None:
    for command in (template, example, convert):
        app.command(rich_help_panel="Scenarios")(command)


def template(
    output: Annotated[str, given.output_option("An .xlsx or .zip file, or a folder for CSV files.")],
) -> None:
    """Write a workbook to fill in, with every column, a few rows and a guide."""
    from laycan.cli.outputs import Output
    from laycan.solver.formats import template_bytes
    from laycan.solver.formats.refusal import refusal
    from laycan.solver.formats.writing import FileFormat

    def content_as(file_format: FileFormat) -> bytes:
        if file_format == "json":
            raise refusal(
                "", "the template is .xlsx, .zip or a folder; for JSON, start from `laycan example`"
            )
        return template_bytes(file_format)

    Output(output, folders=True).save(content_as)


def example(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Leave it out to list them.")] = None,
    output: given.ScenarioOutput = "-",
) -> None:
    """Write one of the example scenarios, or list them."""
    from laycan import examples
    from laycan.cli import outputs, terminal
    from laycan.solver.formats.refusal import refusal

    with terminal.refusing_bad_input():
        if name is not None:
            outputs.Output(output, folders=True).save_scenario(examples.load(name))
        elif output != "-":
            raise refusal("NAME", f"is needed with --output; choose one of {', '.join(examples.names())}")
        else:
            rows = [(known, examples.load(known).get("name", "")) for known in examples.names()]
            terminal.console().print(terminal.table("Examples", ["Name", "What it is"], rows))


def convert(
    file: given.ScenarioFile,
    output: given.ScenarioOutput,
    date_order: given.DateOrder = None,
    decimal_mark: given.DecimalMark = None,
    encoding: given.Encoding = None,
) -> None:
    """Convert a scenario between JSON, Excel and CSV, losing nothing."""
    from laycan.cli import inputs, outputs

    target = outputs.Output(output, sources=[file], folders=True)
    target.save_scenario(inputs.scenario_in(file, date_order, decimal_mark, encoding))

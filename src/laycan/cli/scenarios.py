"""The commands that write scenarios."""

from pathlib import Path
from typing import Annotated

import typer

from laycan.cli import parameters as given


def register(app: typer.Typer) -> None:
    for command in (template, example, convert, mapping):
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
    mapping: Annotated[
        Path | None,
        typer.Option(
            "--mapping",
            metavar="PATH",
            help="What your own sheets and headings stand for: see `laycan mapping`.",
            readable=False,
        ),
    ] = None,
) -> None:
    """Convert a scenario between JSON, Excel and CSV, losing nothing."""
    from laycan.cli import inputs, outputs

    target = outputs.Output(output, sources=[file], folders=True)
    target.save_scenario(inputs.scenario_in(file, date_order, decimal_mark, encoding, mapping))


def mapping(
    file: Annotated[
        Path, given.file_argument("FILE", "An .xlsx workbook, or a folder or .zip of CSV files.")
    ],
    output: Annotated[str, given.output_option("A .json file; - prints it.")] = "-",
    encoding: given.Encoding = None,
) -> None:
    """Guess what your own sheets and headings stand for, to correct and give to `convert --mapping`."""
    from laycan.cli import inputs, outputs, terminal
    from laycan.solver.formats.json_text import write_json
    from laycan.solver.formats.reading import content_of, survey_tables
    from laycan.solver.formats.refusal import refusal
    from laycan.solver.formats.writing import FileFormat

    def content_as(file_format: FileFormat) -> bytes:
        if file_format != "json":
            raise refusal("", "a mapping is JSON; end its name with .json")
        return write_json(guessed)

    target, settings = outputs.Output(output, sources=[file]), inputs.read_settings(encoding=encoding)
    with terminal.refusing_bad_input(file):
        survey = survey_tables(content_of(file), settings)
    guessed = survey.as_mapping().model_dump()
    if all(sheet.table != "scenario" for sheet in survey.sheets):
        guessed["values"] = {"start": "", "end": "", "currency": ""}
        terminal.tell("Note: no sheet gives the horizon; fill in start and end under values", "yellow")
    target.save(content_as)

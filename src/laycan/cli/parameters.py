"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer


def _option(flag: str, metavar: str | None, panel: str | None, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


def file_argument(metavar: str, text: str) -> Any:
    return typer.Argument(metavar=metavar, help=text, show_default=False, readable=False)


def output_option(text: str) -> Any:
    return typer.Option("--output", "-o", metavar="PATH", help=text, show_default=False)


ScenarioFile = Annotated[
    Path, file_argument("FILE", "A scenario: .json, .xlsx, a folder or .zip of CSV files, or benchmark text.")
]
PlanFile = Annotated[Path, file_argument("PLAN", "A plan, as JSON.")]
ResultOutput = Annotated[
    str | None, output_option("Save the result as .json, .xlsx or a .zip of CSV files; - prints JSON.")
]
ScenarioOutput = Annotated[str, output_option("A .json, .xlsx or .zip file, or a folder; - prints JSON.")]

Method = Annotated[
    Literal["auto", "icgr", "ga", "multi-heuristic-ga", "exact"],
    typer.Option("--method", help="How to search.", rich_help_panel="Search"),
]
TimeLimit = Annotated[
    float | None,
    _option(
        "--time-limit", "S", "Search", "Seconds of search. With no limit, it stops when it has converged."
    ),
]
Iterations = Annotated[
    int | None,
    _option("--iterations", "N", "Search", "Stop after this many iterations, for a repeatable run."),
]
Seed = Annotated[
    int, typer.Option("--seed", metavar="N", help="Of random choices.", rich_help_panel="Search")
]
Threads = Annotated[
    int, typer.Option("--threads", metavar="N", help="To search on.", rich_help_panel="Search")
]

Baseline = Annotated[Path | None, _option("--baseline", "PLAN", "Replanning", "The plan in force, as JSON.")]
AsOf = Annotated[
    str | None,
    _option(
        "--as-of", "MOMENT", "Replanning", "What began before this stays. ISO 8601; UTC without an offset."
    ),
]
FreezeDays = Annotated[
    float | None, _option("--freeze-days", "DAYS", "Replanning", "Keep this many more days as they are.")
]
ChangeCost = Annotated[
    float | None, _option("--change-cost", "AMOUNT", "Replanning", "The price of changing a cargo's vessel.")
]

Arms = Annotated[
    list[str] | None,
    _option(
        "--arm",
        "OPTION:PERCENT",
        "COA",
        "Such as molco:10; repeat it. Default: molco and moloo at 10 and 20.",
    ),
]
LaycanDays = Annotated[
    float | None, _option("--laycan-days", "DAYS", "COA", "Narrow each lifting's window to this many days.")
]
ByPair = Annotated[
    bool, _option("--by-pair", None, "COA", "Also give the gain if each pair alone goes over to VMI.")
]
Samples = Annotated[
    int | None, _option("--samples", "N", "COA", "Also give the gain's spread over N markets and horizons.")
]

DateOrder = Annotated[
    Literal["dmy", "mdy", "ymd"] | None,
    _option("--date-order", None, "Reading", "How to read 03/04/2027: dmy is 3 April."),
]
DecimalMark = Annotated[
    Literal["point", "comma"] | None,
    _option("--decimal-mark", None, "Reading", "How to read 1,500: with point it is 1500."),
]
Encoding = Annotated[
    str | None, _option("--encoding", "NAME", "Reading", "Of text that is not Unicode, such as windows-1250.")
]

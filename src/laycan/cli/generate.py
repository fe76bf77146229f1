"""The command that writes generated scenarios."""

from typing import Annotated, Any, Literal

import typer

from laycan.cli import parameters as given

_TRAMP, _NETWORK = "Only for tramp", "Only for network"


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel="Scenarios")(generate)


def _count(text: str, panel: str | None = None) -> Any:
    return typer.Option(metavar="N", help=text, rich_help_panel=panel, show_default=False)


def _feature(text: str) -> Any:
    return typer.Option(help=f"{text} Default: by the seed.", rich_help_panel=_NETWORK, show_default=False)


def generate(
    kind: Annotated[
        Literal["tramp", "network"],
        typer.Argument(help="Cargoes and inventory pairs, or a distribution network."),
    ] = "tramp",
    output: given.ScenarioOutput = "-",
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same scenario.")] = 1,
    vessels: Annotated[int | None, _count("Default: 4, or 2 in a network.")] = None,
    days: Annotated[int | None, _count("From start to end. Default: 90, or 15 in a network.")] = None,
    cargoes: Annotated[int | None, _count("Not counting the pairs. Default: 10.", _TRAMP)] = None,
    pairs: Annotated[int | None, _count("Inventory pairs. Default: 2.", _TRAMP)] = None,
    max_visits: Annotated[int | None, _count("Of each pair. Default: 4.", _TRAMP)] = None,
    ports: Annotated[int | None, _count("Plants and terminals. Default: 4.", _NETWORK)] = None,
    products: Annotated[int | None, _count("Default: 2.", _NETWORK)] = None,
    port_hours: Annotated[bool | None, _feature("Most ports open only by day.")] = None,
    berths: Annotated[bool | None, _feature("Ports have few berths.")] = None,
    shortages: Annotated[bool | None, _feature("Shortages have a price.")] = None,
    direct: Annotated[bool | None, _feature("One drop per voyage.")] = None,
) -> None:
    """Write a generated scenario of any size, for trials and benchmarks."""
    from laycan.cli import inputs, outputs
    from laycan.solver.errors import FieldError, InvalidInputError
    from laycan.solver.generating import generate_network, generate_tramp

    target = outputs.Output(output, folders=True)
    own: dict[str, dict[str, Any]] = {
        "tramp": _set(cargoes=cargoes, pairs=pairs, max_visits=max_visits),
        "network": _set(ports=ports, products=products, port_hours=port_hours)
        | _set(berths=berths, shortages=shortages, direct=direct),
    }
    arguments = own.pop(kind) | _set(vessels=vessels, days=days, seed=seed)
    ((other, misplaced),) = own.items()
    with inputs.naming_flags():
        if misplaced:
            raise InvalidInputError(
                FieldError(name, f"is only for `generate {other}`; remove it") for name in misplaced
            )
        scenario = generate_tramp(**arguments) if kind == "tramp" else generate_network(**arguments)
    target.save_scenario(scenario)


def _set(**flags: object) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}

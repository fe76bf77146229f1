"""The command that writes generated scenarios."""

from inspect import signature
from typing import Annotated, Any, Literal

import typer

from laycan.cli import parameters as given

_TRAMP, _NETWORK = "Cargoes and pairs", "Networks"


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel="Scenarios")(generate)


def _count(text: str, panel: str | None = None) -> Any:
    return typer.Option(metavar="N", help=text, rich_help_panel=panel, show_default=False)


def _feature(text: str) -> Any:
    return typer.Option(help=f"{text} Default: by the seed.", rich_help_panel=_NETWORK, show_default=False)


def generate(
    kind: Annotated[
        Literal["tramp", "network", "desk", "mixed"],
        typer.Argument(help="Cargoes and pairs; a network; a desk with voyage economics; or a mix of parts."),
    ] = "tramp",
    output: given.ScenarioOutput = "-",
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same scenario.")] = 1,
    vessels: Annotated[int | None, _count("Default: 4; network 2, desk 6, mixed 3.")] = None,
    days: Annotated[
        int | None, _count("From start to end. Default: 90; network 15, desk 150, mixed 30.")
    ] = None,
    cargoes: Annotated[int | None, _count("Not counting the pairs. Default: 10; desk 30.", _TRAMP)] = None,
    pairs: Annotated[int | None, _count("Inventory pairs. Default: 2; mixed 1.", _TRAMP)] = None,
    max_visits: Annotated[int | None, _count("Of each pair. Default: 4.", _TRAMP)] = None,
    ports: Annotated[int | None, _count("Plants and terminals. Default: 4; mixed 6.", _NETWORK)] = None,
    products: Annotated[int | None, _count("Default: 2.", _NETWORK)] = None,
    port_hours: Annotated[bool | None, _feature("Most ports open only by day.")] = None,
    berths: Annotated[bool | None, _feature("Ports have few berths.")] = None,
    shortages: Annotated[bool | None, _feature("Shortages have a price.")] = None,
    direct: Annotated[bool | None, _feature("One drop per voyage.")] = None,
) -> None:
    """Write a generated scenario of any size, for trials and benchmarks."""
    from laycan.cli import inputs, outputs
    from laycan.solver import generating
    from laycan.solver.errors import FieldError, InvalidInputError

    target = outputs.Output(output, folders=True)
    generator = getattr(generating, f"generate_{kind}")
    arguments = _set(
        vessels=vessels, days=days, seed=seed, cargoes=cargoes, pairs=pairs, max_visits=max_visits
    )
    arguments |= _set(ports=ports, products=products, port_hours=port_hours, berths=berths)
    arguments |= _set(shortages=shortages, direct=direct)
    with inputs.naming_flags():
        if misplaced := [name for name in arguments if name not in signature(generator).parameters]:
            raise InvalidInputError(
                FieldError(name, f"is not for `generate {kind}`; remove it") for name in misplaced
            )
        scenario = generator(**arguments)
    target.save_scenario(scenario)


def _set(**flags: object) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None}

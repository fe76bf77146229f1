"""What no method can honour. It is refused by name before any search starts."""

from collections.abc import Iterator
from typing import Literal

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.options import Options
from laycan.solver.model.scenario import Scenario
from laycan.solver.search.methods import NETWORK_METHODS, TRAMP_METHODS

Kind = Literal["plan", "comparison", "assessment"]


def refuse_unsupported(
    scenario: Scenario, options: Options, kind: Kind = "plan", *, replan: bool = False
) -> None:
    """Raises `UnsupportedError`. `replan` says that there is a baseline plan."""
    parts = (
        _in_network(scenario, options, kind) if scenario.network_storages else _in_tramp(scenario, options)
    )
    if errors := [*parts, *_idle_options(options, kind, replan)]:
        raise UnsupportedError(errors)


def _in_network(scenario: Scenario, options: Options, kind: Kind) -> Iterator[FieldError]:
    if scenario.cargoes or scenario.inventory_pairs:
        loose = [storage.id for storage in scenario.network_storages]
        others = [part for part in ("cargoes", "inventory_pairs") if getattr(scenario, part)]
        yield FieldError(
            "storages",
            f"{', '.join(loose[:5])}{' and others' if len(loose) > 5 else ''} are in no pair and so form a "
            f"distribution network, which cannot be planned together with `{'` and `'.join(others)}`; "
            "pair them, or plan them in a scenario of their own",
        )
        return
    if options.method not in NETWORK_METHODS:
        yield FieldError(
            "options.method",
            f"{options.method} plans cargoes and inventory pairs, not a distribution network of `storages`; "
            f"use {', '.join(NETWORK_METHODS)}",
        )
    if kind == "comparison":
        yield FieldError("inventory_pairs", "a comparison needs pairs; a distribution network has no COA")
    if kind == "assessment":
        yield FieldError(
            "storages", "a distribution network cannot take a cargo; assess it in a tramp scenario"
        )


def _in_tramp(scenario: Scenario, options: Options) -> Iterator[FieldError]:
    if options.method not in TRAMP_METHODS:
        yield FieldError(
            "options.method",
            f"{options.method} plans distribution networks, not `cargoes` or `inventory_pairs`; "
            f"use {', '.join(TRAMP_METHODS)}",
        )
    worked = {port for cargo in scenario.cargoes for port in (cargo.load_port, cargo.discharge_port)}
    worked |= {storage.port for storage in scenario.storages}
    for index, port in enumerate(scenario.ports):
        if port.berths and port.berths < len(scenario.vessels) and port.id in worked:
            yield FieldError(f"ports[{index}].berths", "is honoured only in distribution networks; remove it")
    for index, vessel in enumerate(scenario.vessels):
        if len(vessel.holds) > 1 and worked:
            yield FieldError(
                f"vessels[{index}].compartments",
                "are honoured only in distribution networks; give a `capacity`",
            )
    most_drops = len(scenario.cargoes) + sum(pair.max_visits for pair in scenario.inventory_pairs)
    if (scenario.max_discharge_ports_per_voyage or most_drops) < most_drops:
        yield FieldError(
            "max_discharge_ports_per_voyage", "is honoured only in distribution networks; remove it"
        )


def _idle_options(options: Options, kind: Kind, replan: bool) -> Iterator[FieldError]:
    for name in ("arms", "laycan_days"):
        if kind != "comparison" and getattr(options, name) is not None:
            yield FieldError(f"options.{name}", "belongs to a comparison; remove it")
    for name in ("freeze_days", "change_cost"):
        if not replan and kind != "assessment" and getattr(options, name) is not None:
            yield FieldError(f"options.{name}", "belongs to a replan; give a baseline plan, or remove it")

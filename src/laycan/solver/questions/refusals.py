"""What the chosen method cannot honour. It is refused by name before any search starts."""

from collections.abc import Iterator
from typing import Literal

from laycan.solver.errors import FieldError, UnsupportedError
from laycan.solver.model.features import PARTS, features_of
from laycan.solver.model.options import Method, Options
from laycan.solver.model.scenario import Scenario
from laycan.solver.search.methods import METHODS, engine_for

Kind = Literal["plan", "comparison", "assessment"]


def refuse_unsupported(
    scenario: Scenario, options: Options, kind: Kind = "plan", *, replan: bool = False
) -> None:
    """Raises `UnsupportedError`. `replan` says that there is a baseline plan."""
    errors = [*_not_honoured(scenario, options.method), *_idle_options(options, kind, replan)]
    if kind == "comparison" and scenario.network_storages and not scenario.inventory_pairs:
        errors.append(
            FieldError("inventory_pairs", "a comparison needs pairs; a distribution network has no COA")
        )
    if errors:
        raise UnsupportedError(errors)


def _not_honoured(scenario: Scenario, method: Method) -> Iterator[FieldError]:
    used = features_of(scenario)
    lacking = [feature for feature in used if feature not in engine_for(method, used.keys()).honours]
    able = [other for other in METHODS if used.keys() <= engine_for(other, used.keys()).honours]
    instead = f"use {', '.join(able)}" if able else "leave it out"
    if PARTS.intersection(lacking):
        plans = (
            "cargoes and inventory pairs, not a distribution network of `storages`"
            if "network" in lacking
            else "distribution networks, not `cargoes` or `inventory_pairs`"
        )
        apart = " beside them" if "network" in used and len(PARTS & used.keys()) > 1 else ""
        yield FieldError("options.method", f"{method} plans {plans}{apart}; {instead}")
    else:
        yield from (
            FieldError(used[feature], f"is not honoured by {method} here; {instead}") for feature in lacking
        )


def _idle_options(options: Options, kind: Kind, replan: bool) -> Iterator[FieldError]:
    for name in ("arms", "laycan_days", "by_pair", "samples"):
        if kind != "comparison" and getattr(options, name) is not None:
            yield FieldError(f"options.{name}", "belongs to a comparison; remove it")
    for name in ("freeze_days", "change_cost"):
        if not replan and kind != "assessment" and getattr(options, name) is not None:
            yield FieldError(f"options.{name}", "belongs to a replan; give a baseline plan, or remove it")

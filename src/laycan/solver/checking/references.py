"""Before a plan is replayed, everything it names must exist."""

from collections.abc import Collection, Iterator

from laycan.solver.errors import FieldError, InvalidInputError, suggestion
from laycan.solver.model.plan import Operation, Plan, Route
from laycan.solver.model.scenario import Scenario, Vessel

_MOST_ERRORS = 200


def check_references(scenario: Scenario, plan: Plan) -> None:
    names = _Names(scenario)
    errors = []
    routed: set[str] = set()
    for index, route in enumerate(plan.routes):
        if route.vessel in routed:
            errors.append(FieldError(f"routes[{index}].vessel", f"{route.vessel} has two routes; join them"))
        routed.add(route.vessel)
        for error in names.in_route(f"routes[{index}]", route):
            errors.append(error)
            if len(errors) >= _MOST_ERRORS:
                raise InvalidInputError(errors)
    if errors:
        raise InvalidInputError(errors)


def _unknown(path: str, noun: str, name: str | None, known: Collection[str]) -> Iterator[FieldError]:
    if name is not None and name not in known:
        fix = suggestion(name, known) or "; check that the plan was made for this scenario"
        yield FieldError(f"{path}.{noun}", f"unknown {noun} {name!r}{fix}")


class _Names:
    def __init__(self, scenario: Scenario) -> None:
        self.vessels = {vessel.id: vessel for vessel in scenario.vessels}
        self.ports = {port.id for port in scenario.ports}
        self.cargoes = {cargo.id for cargo in scenario.cargoes}
        self.storages = {storage.id for storage in scenario.storages}
        self.network = {storage.id for storage in scenario.network_storages}
        self.pairs = {pair.id: (pair.source, pair.sink) for pair in scenario.inventory_pairs}

    def in_route(self, path: str, route: Route) -> Iterator[FieldError]:
        yield from _unknown(path, "vessel", route.vessel, self.vessels)
        for c, call in enumerate(route.calls):
            yield from _unknown(f"{path}.calls[{c}]", "port", call.port, self.ports)
            for o, operation in enumerate(call.operations):
                vessel = self.vessels.get(route.vessel)
                yield from self._in_operation(f"{path}.calls[{c}].operations[{o}]", operation, vessel)

    def _in_operation(self, path: str, operation: Operation, vessel: Vessel | None) -> Iterator[FieldError]:
        yield from _unknown(path, "cargo", operation.cargo, self.cargoes)
        yield from _unknown(path, "storage", operation.storage, self.storages)
        in_network = operation.storage in self.network
        in_pair = operation.storage in self.storages and not in_network
        if (operation.cargo is None) == (operation.storage is None):
            yield FieldError(path, "name either a `cargo` or a `storage`")
        elif in_pair and not operation.parcel:
            yield FieldError(f"{path}.parcel", "is needed to tie a pair's loading to its discharge")
        elif operation.parcel and (in_network or operation.cargo):
            yield FieldError(f"{path}.parcel", "belongs only to a pair's operations; remove it")
        yield from _unknown(path, "pair", operation.pair, self.pairs)
        if operation.storage not in self.pairs.get(operation.pair or "", (operation.storage,)):
            yield FieldError(f"{path}.pair", "does not have that storage at either end; correct or remove it")
        if vessel is None:
            return
        holds = [hold.id for hold in vessel.holds]
        if in_network:
            yield from _in_network(path, operation, holds, named=bool(vessel.compartments))
        else:
            yield from _in_compartments(path, operation, holds)


def _in_network(path: str, operation: Operation, holds: list[str], *, named: bool) -> Iterator[FieldError]:
    if operation.compartments:
        yield FieldError(f"{path}.compartments", "belongs to a cargo or parcel; name one `compartment`")
    elif len(holds) > 1 and operation.compartment is None:
        yield FieldError(f"{path}.compartment", f"is needed; name one of {', '.join(holds)}")
    elif named:
        yield from _unknown(path, "compartment", operation.compartment, holds)


def _in_compartments(path: str, operation: Operation, holds: list[str]) -> Iterator[FieldError]:
    names = operation.compartments or []
    if len(holds) == 1:
        return
    if operation.compartment or (not names and operation.action == "load"):
        yield FieldError(f"{path}.compartments", f"must list those it fills, out of {', '.join(holds)}")
    elif len(set(names)) < len(names) or not set(names) <= set(holds):
        yield FieldError(f"{path}.compartments", f"must name each once, out of {', '.join(holds)}")

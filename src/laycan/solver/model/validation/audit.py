"""What the checks of a scenario share: the errors so far, and look-ups by id."""

from collections.abc import Callable, Hashable, Iterable
from datetime import UTC, datetime, tzinfo
from typing import Any, Generic, TypeVar

from laycan.solver.errors import FieldError, suggestion
from laycan.solver.model.moments import parse_moment
from laycan.solver.model.scenario import Cargo, InventoryPair, Period, Port, Scenario, Storage, Vessel
from laycan.solver.model.validation.salvage import UnreadableError, readable
from laycan.solver.model.zones import named_zone

Entity = TypeVar("Entity")

_LONGEST_HORIZON_DAYS = 36_500
# Each suggestion searches all ids, and a long list of errors is mended from the top anyway.
_MOST_SUGGESTIONS = 200


class Audit:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.errors: list[FieldError] = []
        self.ports: Register[Port] = Register(self, "ports", "port")
        self.vessels: Register[Vessel] = Register(self, "vessels", "vessel")
        self.cargoes: Register[Cargo] = Register(self, "cargoes", "cargo")
        self.storages: Register[Storage] = Register(self, "storages", "storage")
        self.pairs: Register[InventoryPair] = Register(self, "inventory_pairs", "pair")

    def report(self, path: str, message: str) -> None:
        self.errors.append(FieldError(path, message))

    def each(self, owner: object, field: str, path: str = "") -> list[tuple[str, Any]]:
        """The items of a list field, with their paths."""
        with readable:
            prefix = f"{path}.{field}" if path else field
            return [(f"{prefix}[{index}]", item) for index, item in enumerate(getattr(owner, field) or ())]
        return []

    def unique(
        self, items: Iterable[tuple[str, Entity]], key: Callable[[Entity], Hashable], fix: str
    ) -> None:
        """Report the items whose key, unless None, was met before."""
        first_paths: dict[Hashable, str] = {}
        for path, item in items:
            with readable:
                if (value := key(item)) is not None and first_paths.setdefault(value, path) != path:
                    self.report(path, f"repeats {first_paths[value]}; {fix}")

    def zone(self, port_id: str | None) -> tzinfo:
        port = self.ports.by_id.get(port_id or "")
        return named_zone(port.timezone) if port and port.timezone else UTC

    def moment(self, text: str, port_id: str | None = None) -> datetime:
        return parse_moment(text, self.zone(port_id))

    def period(self, path: str, period: Period | None, port_id: str | None = None) -> None:
        if period is None:
            return
        opens = self.moment(period.from_, port_id)
        closes = parse_moment(period.to, self.zone(port_id), closes_window=True)
        # A bare date closes at the next midnight, which is where a window from the next day opens.
        if closes < opens or (closes == opens and self.moment(period.to, port_id) < opens):
            self.report(path, f"`to` ({period.to}) lies before `from` ({period.from_}); swap or correct them")

    @property
    def horizon_days(self) -> float:
        return (self.moment(self.scenario.end) - self.moment(self.scenario.start)).total_seconds() / 86_400

    def check_horizon(self) -> None:
        with readable:
            if self.horizon_days <= 0:
                self.report("end", f"must lie after `start` ({self.scenario.start})")
            elif self.horizon_days > _LONGEST_HORIZON_DAYS:
                self.report("end", "lies more than a century after `start`; check the year")


class Register(Generic[Entity]):
    """One of the scenario's lists, by id."""

    def __init__(self, audit: Audit, field: str, noun: str) -> None:
        self._audit, self._field, self._noun = audit, field, noun
        self.items: list[tuple[str, Entity]] = audit.each(audit.scenario, field)
        self.by_id: dict[str, Entity] = {}
        self.paths: dict[str, str] = {}
        try:
            self._complete = getattr(audit.scenario, field) is not None or field == "fuels"
        except UnreadableError:
            self._complete = False
        for path, entity in audit.each(audit.scenario, field):
            try:
                self._add(path, entity.id, entity)
            except UnreadableError:
                self._complete = False

    def _add(self, path: str, entity_id: str, entity: Entity) -> None:
        if entity_id in self.by_id:
            self._audit.report(
                f"{path}.id", f"{entity_id!r} is also the id of {self.paths[entity_id]}; give each its own"
            )
        else:
            self.by_id[entity_id], self.paths[entity_id] = entity, path

    def find(self, path: str, entity_id: str | None) -> Entity | None:
        """The entity that the field at `path` names. An unknown id is reported."""
        if entity_id is None or entity_id in self.by_id:
            return self.by_id.get(entity_id or "")
        # Where an id is itself faulty, it may be the one that is meant.
        if self._complete:
            hint = suggestion(entity_id, self.by_id) if len(self._audit.errors) < _MOST_SUGGESTIONS else ""
            fix = hint or f"; add it to `{self._field}` or correct the id"
            self._audit.report(path, f"unknown {self._noun} {entity_id!r}{fix}")
        return None

    def check_fields(self, path: str, owner: object, *fields: str) -> None:
        """Report unknown ids in `owner`'s fields, each of which holds an id or a list of them."""
        for field in fields:
            with readable:
                value = getattr(owner, field)
                if isinstance(value, list):
                    for index, entity_id in enumerate(value):
                        self.find(f"{path}.{field}[{index}]", entity_id)
                elif value not in self.by_id:
                    self.find(f"{path}.{field.removesuffix('_')}", value)

"""A scenario with a cargo on offer added to it, and any ports that only the offer names."""

from dataclasses import replace

from laycan.solver import geography
from laycan.solver.errors import InvalidInputError
from laycan.solver.model.scenario import Cargo, Port, Scenario
from laycan.solver.model.validation import parse_scenario


def with_offer(scenario: Scenario, cargo: Cargo) -> Scenario:
    """It comes last, so a draft of the scenario without it is a draft of this one too."""
    data = scenario.model_dump(mode="json")
    data["cargoes"].append(cargo.model_dump(mode="json"))
    data["ports"] += [port.model_dump(mode="json") for port in new_ports(scenario, cargo)]
    try:
        return parse_scenario(data)
    except InvalidInputError as error:
        own = f"cargoes[{len(scenario.cargoes)}]"
        raise InvalidInputError(
            replace(each, path=each.path.replace(own, "cargo")) for each in error.errors
        ) from None


def notes_on_ports(scenario: Scenario, offered: Scenario) -> list[str]:
    return [
        f"{port.id} is not among the scenario's ports, so it has no call cost, port time, draft limit or end "
        "value here, and its dates are in UTC. Add it to `ports` for a full estimate."
        for port in offered.ports[len(scenario.ports) :]
    ]


def new_ports(scenario: Scenario, cargo: Cargo) -> list[Port]:
    """Those known by code or name. Another name for a listed port is left to be reported as a mistake."""
    listed = {port.id for port in scenario.ports}
    new = [
        Port(id=name) for name in dict.fromkeys((cargo.load_port, cargo.discharge_port)) if name not in listed
    ]
    taken = {None, *map(geography.locate, scenario.ports)} if new else set()
    return [
        port for port in new if geography.locate(port) not in taken and not geography.position_fault(port)
    ]

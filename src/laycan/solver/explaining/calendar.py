"""The timing and cost of many moves at once, with port gates and off-hire windows."""

import numpy as np
from numpy.typing import NDArray

from laycan.solver.model.problem import Floats, Problem, Window

Indices = NDArray[np.intp]

_ALWAYS = (Window(-np.inf, np.inf),)


class Calendar:
    """Every argument is an array with one entry per move."""

    def __init__(self, problem: Problem) -> None:
        self._sailing = problem.sailing
        self._call_hours = np.array([port.call_hours for port in problem.ports])
        self._call_cost = np.array([port.call_cost for port in problem.ports])
        self._gated = any(port.gate is not None for port in problem.ports)
        gates = [np.array(port.gate or _ALWAYS) for port in problem.ports] or [np.array(_ALWAYS)]
        self._gate_opens, closes = np.concatenate(gates).T
        self._gate_keys = _by_port(np.repeat(np.arange(len(gates)), [len(gate) for gate in gates]), closes)
        depth = max((len(vessel.off_hire) for vessel in problem.vessels), default=0)
        self._off_hire = np.full((depth, 2, len(problem.vessels)), np.inf)
        for index, vessel in enumerate(problem.vessels):
            self._off_hire[: len(vessel.off_hire), :, index] = np.reshape(vessel.off_hire, (-1, 2))
        self.holds_up = self._gated or depth > 0

    def move_cost(self, vessel: Indices, origin: Indices, port: Indices) -> Floats:
        cost: Floats = self._sailing.cost[vessel, origin, port] + self._call_cost[port] * (origin != port)
        return cost

    def move_hours(self, vessel: Indices, origin: Indices, port: Indices) -> Floats:
        """Sailing and the call, where nothing holds the vessel up."""
        hours: Floats = self._sailing.hours[vessel, origin, port] + self._call_hours[port] * (origin != port)
        return hours

    def earliest_start(
        self, vessel: Indices, origin: Indices, free_at: Floats, port: Indices, opens: Floats, hours: Floats
    ) -> Floats:
        """When an operation of `hours` at `port` can start, for a vessel that is at `origin` at `free_at`."""
        if not self.holds_up:
            return np.maximum(free_at + self.move_hours(vessel, origin, port), opens)
        passage = self._sailing.hours[vessel, origin, port]
        leaves = self._gate_open(origin, free_at)
        for begins, ends in self._off_hire[:, :, vessel]:
            leaves = self._gate_open(origin, _clear_of(leaves, passage, begins, ends))
        ready = self._gate_open(port, leaves + passage) + self._call_hours[port]
        start: Floats = np.maximum(np.where(origin == port, free_at, ready), opens)
        for begins, ends in self._off_hire[:, :, vessel]:
            start = _clear_of(start, hours, begins, ends)
        return start

    def _gate_open(self, port: Indices, moment: Floats) -> Floats:
        if not self._gated:
            return moment
        window = np.searchsorted(self._gate_keys, _by_port(port, moment - 1e-9))
        opened: Floats = np.maximum(moment, self._gate_opens[window])
        return opened


def _clear_of(start: Floats, hours: Floats, begins: Floats, ends: Floats) -> Floats:
    return np.where((start < ends) & (start + hours > begins + 1e-9), ends, start)


def _by_port(port: Indices, moment: Floats) -> NDArray[np.complex128]:
    """Complex numbers sort by real part and then imaginary, so one search covers every port's gate."""
    keys = port.astype(np.complex128)
    keys.imag = moment
    return keys

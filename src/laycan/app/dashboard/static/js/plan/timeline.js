// A vessel's route as spans of time: ballast, laden, port, load, discharge, waiting, off_hire and delay.
import { HOUR } from "app/format.js";

// Plans round to the second; a shorter gap than this is not waiting.
const SHORTEST_WAIT = 60_000;

/** Spans `{kind, from, to, ...}` in order of their start. */
export function timeline(route, catalogue) {
  const vessel = catalogue.vessels.get(route.vessel);
  const stoppages = inOrder(catalogue.stoppages(vessel));
  const work = route.calls.flatMap((call, index) => [
    ...(call.passage
      ? [passageSpan(route, index, stoppages, catalogue), ...arrivalSpans(call, catalogue)]
      : []),
    ...call.operations.map((operation) => operationSpan(call, operation)),
  ]);
  const lastEnd = Math.max(...work.map((span) => span.to));
  const waits = gaps(inOrder([...work, ...stoppages]), catalogue.opensAt(vessel), vessel.open_port).filter(
    (gap) => gap.to <= lastEnd,
  );
  return inOrder([...work, ...stoppages, ...waits]);
}

/** The laycans of the cargoes that a route loads. */
export const laycansOf = (route, catalogue) =>
  laycanSpans(
    operationsOf(route)
      .filter(({ action }) => action === "load")
      .map(({ cargo }) => cargo),
    catalogue,
  );

export const laycanSpans = (cargoIds, catalogue) =>
  cargoIds
    .map((id) => catalogue.cargoes.get(id))
    .filter(Boolean)
    .map((cargo) => ({ kind: "laycan", cargo, ...catalogue.laycan(cargo) }));

export const operationsOf = (route) => route.calls.flatMap((call) => call.operations);

export const inOrder = (spans) => spans.toSorted((a, b) => a.from - b.from);

function passageSpan(route, index, stoppages, catalogue) {
  const { passage, port, arrival } = route.calls[index];
  const from = Date.parse(passage.departure);
  let to = from + passage.hours * HOUR;
  // A stoppage at sea lengthens the passage. A reported arrival may cut it short.
  for (const stop of stoppages)
    if (stop.from < to && stop.to > from) to += stop.to - Math.max(stop.from, from);
  to = Math.max(from, Math.min(to, Date.parse(arrival)));
  const aboard = passage.laden ? goodsAboard(route, index, catalogue) : [];
  return { kind: passage.laden ? "laden" : "ballast", from, to, passage, port, aboard };
}

function arrivalSpans({ port, arrival }, catalogue) {
  const hours = catalogue.ports.get(port).call_hours;
  const from = Date.parse(arrival);
  return hours ? [{ kind: "port", from, to: from + hours * HOUR, port }] : [];
}

function operationSpan({ port }, operation) {
  return {
    kind: operation.action,
    from: Date.parse(operation.start),
    to: Date.parse(operation.end),
    port,
    operation,
  };
}

/** What is aboard on the way to call `index`: all that is discharged later without being loaded first. */
function goodsAboard(route, index, catalogue) {
  const loadedLater = new Set();
  const aboard = new Set();
  for (const operation of route.calls.slice(index).flatMap((call) => call.operations)) {
    const lot = JSON.stringify([operation.cargo, operation.parcel, operation.compartment]);
    if (operation.action === "load") loadedLater.add(lot);
    else if (!loadedLater.has(lot)) aboard.add(catalogue.goods(operation));
  }
  return [...aboard];
}

function gaps(spans, opensAt, openPort) {
  const found = [];
  let [free, port] = [opensAt, openPort];
  for (const span of spans) {
    if (span.from - free >= SHORTEST_WAIT) found.push({ kind: "waiting", from: free, to: span.from, port });
    [free, port] = [Math.max(free, span.to), span.port ?? port];
  }
  return found;
}

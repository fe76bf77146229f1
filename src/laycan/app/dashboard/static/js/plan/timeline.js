// A vessel's route as spans of time: ballast, laden, port, load, discharge, waiting, off_hire and delay.
import { HOUR } from "app/format.js";
import { parsePeriod } from "app/plan/moments.js";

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

/** The laycans that a COA gives the parcels that a route loads. */
export function coaLaycansOf(route, liftings = []) {
  const loads = operationsOf(route).filter(({ action }) => action === "load");
  return liftings
    .filter(({ parcel }) => parcel && loads.some((load) => load.parcel === parcel))
    .map((lifting) => ({ kind: "coa_laycan", lifting, ...parsePeriod(lifting.load_window) }));
}

export const laycanSpans = (cargoIds, catalogue) =>
  cargoIds
    .map((id) => catalogue.cargoes.get(id))
    .filter(Boolean)
    .map((cargo) => ({ kind: "laycan", cargo, ...catalogue.laycan(cargo) }));

export const operationsOf = (route) => route.calls.flatMap((call) => call.operations);

/** Where one voyage meets the next, a loading begins the later, and anything else ends the earlier. */
export function isPartOf(voyage, { from, to, operation }) {
  const [start, end] = [voyage.start, voyage.end].map(Date.parse);
  if (start === end) return from === start && to === end;
  const middle = (from + to) / 2;
  return operation?.action === "load" ? start <= middle && middle < end : start < middle && middle <= end;
}

export const inOrder = (spans) => spans.toSorted((a, b) => a.from - b.from);

function passageSpan(route, index, stoppages, catalogue) {
  const { passage, port, arrival } = route.calls[index];
  const from = Date.parse(passage.departure);
  let to = from + passage.hours * HOUR;
  // A stoppage at sea lengthens the passage. A reported arrival may cut it short.
  for (const stop of stoppages)
    if (stop.from < to && stop.to > from) to += stop.to - Math.max(stop.from, from);
  to = Math.max(from, Math.min(to, Date.parse(arrival)));
  const lots = passage.laden ? dischargesOfAboard(route, index) : [];
  const aboard = [...new Set(lots.map((lot) => catalogue.goods(lot)))];
  const cargoes = lots.map(({ cargo }) => cargo).filter(Boolean);
  return { kind: passage.laden ? "laden" : "ballast", from, to, passage, port, aboard, cargoes };
}

function arrivalSpans(call, catalogue) {
  const hours = catalogue.ports.get(call.port).call_hours ?? 0;
  const from = Date.parse(call.arrival);
  return hours || call.cost ? [{ kind: "port", from, to: from + hours * HOUR, port: call.port, call }] : [];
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

/** What is aboard on the way to call `index` is what is discharged later without being loaded first. */
function dischargesOfAboard(route, index) {
  const loadedLater = new Set();
  const discharges = [];
  for (const operation of route.calls.slice(index).flatMap((call) => call.operations)) {
    const lot = JSON.stringify([operation.cargo, operation.parcel, operation.compartment]);
    if (operation.action === "load") loadedLater.add(lot);
    else if (!loadedLater.has(lot)) discharges.push(operation);
  }
  return discharges;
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

// What the Gantt chart draws: a row of marks for each vessel, and one for the cargoes left behind.
import { UNSERVED_LANES } from "app/charts/gantt-marks.js";
import { tooltip } from "app/charts/tooltip.js";
import { amount, day, dotted, duration, HOUR, knots, period, sentence, wayOf, whole } from "app/format.js";
import { coaLaycansOf, inOrder, isPartOf, laycansOf, laycanSpans, timeline } from "app/plan/timeline.js";

export const SPAN_TITLES = {
  laden: "Laden",
  ballast: "Ballast",
  load: "Loading",
  discharge: "Discharging",
  port: "Port time",
  waiting: "Waiting",
  off_hire: "Off hire",
  delay: "Delay",
  laycan: "Laycan",
  coa_laycan: "COA laycan",
};

export function vesselRows(plan, liftings, catalogue) {
  return plan.routes.map((route) => {
    const spans = timeline(route, catalogue);
    const marks = [
      ...inLanes([...laycansOf(route, catalogue), ...coaLaycansOf(route, liftings)], 2),
      // Operations go last, so that even the shortest stays on top of its neighbours.
      ...spans.toSorted((a, b) => Boolean(a.operation) - Boolean(b.operation)),
      ...portLabels(route, catalogue),
      openPosition(route, spans, catalogue),
      ...slackMarks(plan, route, catalogue),
      ...violationMarks(plan, route.vessel),
    ];
    return {
      vessel: route.vessel,
      title: catalogue.vesselName(route.vessel),
      performance: route.performance,
      voyages: route.voyages ?? [],
      marks,
    };
  });
}

export function unservedRow(plan, catalogue) {
  const laycans = laycanSpans(
    plan.unserved.map(({ cargo }) => cargo),
    catalogue,
  );
  return {
    title: "Not carried",
    voyages: [],
    marks: inLanes(laycans, UNSERVED_LANES).map((span) => ({ ...span, unserved: true })),
  };
}

/** Puts each span in the first free lane, or else in the one that frees first. */
function inLanes(spans, lanes) {
  const ends = Array(lanes).fill(-Infinity);
  return inOrder(spans).map((span) => {
    const free = ends.findIndex((end) => end < span.from);
    const lane = free < 0 ? ends.indexOf(Math.min(...ends)) : free;
    ends[lane] = Math.max(ends[lane], span.to);
    return { ...span, lane };
  });
}

/** Each port's name, from the start of work there to the start at the next. */
function portLabels({ calls }, catalogue) {
  const starts = calls.map((call) => Date.parse(call.operations[0]?.start ?? call.arrival));
  return calls.map(({ port }, index) => ({
    kind: "label",
    text: catalogue.portName(port),
    from: starts[index],
    to: starts[index + 1] ?? starts[index],
    last: index === calls.length - 1,
  }));
}

/** Where and when the vessel is free for more work. */
function openPosition(route, spans, catalogue) {
  const vessel = catalogue.vessels.get(route.vessel);
  const free = Math.max(catalogue.opensAt(vessel), ...spans.map((span) => span.to));
  const port = catalogue.portName(route.calls.at(-1)?.port ?? vessel.open_port);
  return {
    kind: "open",
    from: free,
    to: Math.max(free, catalogue.horizon.to),
    text: `Open ${port}, ${day(free)}`,
  };
}

/** The tightest operation still to come in each call, where its slack is thin. */
function slackMarks(plan, { calls }, catalogue) {
  const isAhead = ({ start }) => !plan.as_of || Date.parse(start) >= Date.parse(plan.as_of);
  return calls.flatMap(({ port, operations }) =>
    operations
      .filter((operation) => isAhead(operation) && catalogue.isThin(operation.slack_hours))
      .toSorted((a, b) => a.slack_hours - b.slack_hours)
      .slice(0, 1)
      .map((operation) => ({
        kind: "thin",
        from: Date.parse(operation.start),
        to: Date.parse(operation.end),
        port,
        operation,
      })),
  );
}

/** The number, from 1, of the voyage that a mark is part of; or 0. */
export const voyageOf = ({ voyages }, mark) =>
  mark.kind.endsWith("laycan") ? 0 : 1 + voyages.findIndex((voyage) => isPartOf(voyage, mark));

/** The ids of the cargoes that a mark stands for. */
export const cargoesOf = ({ cargo, operation, cargoes }) => cargoes ?? [cargo?.id ?? operation?.cargo];

function violationMarks(plan, vessel) {
  return plan.violations
    .filter((violation) => violation.vessel === vessel && violation.at)
    .map((violation) => ({
      kind: "violation",
      from: Date.parse(violation.at),
      to: Date.parse(violation.at),
      violation,
    }));
}

/** What happens in a span, in a few words. */
export function describe({ passage, port, operation, cargo, lifting }, catalogue) {
  if (passage)
    return `${catalogue.portName(passage.from_port)} → ${catalogue.portName(port)}${wayOf(passage)}`;
  if (lifting) return catalogue.pairName(lifting.pair);
  if (cargo) return catalogue.trade(cargo);
  return dotted(
    port && catalogue.portName(port),
    operation?.storage && catalogue.storageName(operation.storage),
  );
}

export function goodsIn({ aboard, operation, cargo, lifting }, catalogue) {
  if (operation)
    return dotted(catalogue.goods(operation), operation.compartment ?? operation.compartments?.join(", "));
  if (lifting) return lifting.parcel;
  return cargo ? catalogue.cargoName(cargo.id) : aboard?.join(", ");
}

export const distanceOf = (passage) =>
  passage?.distance_nm == null
    ? null
    : `${whole(passage.distance_nm)} nm${passage.estimated ? " (estimated)" : ""}`;

export function markTooltip(row, mark, catalogue) {
  if (mark.violation)
    return tooltip(sentence(mark.violation.kind), {
      [`Rule ${mark.violation.rule}`]: mark.violation.message,
    });
  const quantity = (mark.operation ?? mark.cargo ?? mark.lifting)?.quantity;
  const slack = mark.operation?.slack_hours;
  const voyage = voyageOf(row, mark);
  return tooltip(dotted(row.title, SPAN_TITLES[mark.operation?.action ?? mark.kind]), {
    Where: describe(mark, catalogue),
    Cargo: goodsIn(mark, catalogue),
    Quantity: quantity && catalogue.quantity(quantity),
    UTC: period(mark),
    Lasts: duration((mark.to - mark.from) / HOUR),
    Distance: distanceOf(mark.passage),
    Speed: knots(mark.passage?.speed_knots),
    Cost: mark.passage && amount(mark.passage.cost),
    Slack: slack != null && duration(slack),
    [`Voyage ${voyage}`]:
      voyage && `TCE ${amount(row.voyages[voyage - 1].tce_per_day)}; click for the estimate`,
  });
}

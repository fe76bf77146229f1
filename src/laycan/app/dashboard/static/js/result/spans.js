// Passages, work and waiting as a table: a vessel's itinerary, or the lines of a voyage's estimate.
import { describe, distanceOf, goodsIn, SPAN_TITLES } from "app/charts/gantt-rows.js";
import { dayAndTime, duration, HOUR, NONE, tenths } from "app/format.js";
import { html } from "app/html.js";
import { figure, Table, text } from "app/ui/table.js";

const priced = ({ passage, operation, call }) => passage ?? operation ?? call ?? {};

export function SpanTable({ label, spans, catalogue }) {
  const columns = [
    text(
      "Activity",
      ({ kind }) => SPAN_TITLES[kind],
      (title, { kind }) => html`<i class="swatch ${kind}" />${title}`,
    ),
    text("From, UTC", (span) => span.from, dayAndTime),
    text("To, UTC", (span) => span.to, dayAndTime),
    figure("Lasts", (span) => (span.to - span.from) / HOUR, duration),
    { ...text("Where", (span) => describe(span, catalogue) || null), style: "wrapped" },
    { ...text("Cargo", (span) => goodsIn(span, catalogue) || null), style: "wrapped" },
    figure(`Quantity, ${catalogue.unit}`, (span) => span.operation?.quantity),
    {
      ...text(
        "Distance",
        (span) => span.passage?.distance_nm,
        (_, span) => distanceOf(span.passage) ?? NONE,
      ),
      style: "number",
    },
    figure("Knots", (span) => span.passage?.speed_knots, tenths),
    figure("Fuel, t", (span) => span.passage?.fuel_tonnes, tenths),
    figure("Slack", (span) => span.operation?.slack_hours, duration),
    figure("Freight", (span) => span.operation?.revenue || null),
    figure("Cost", (span) => priced(span).cost || null),
    figure("Canals", (span) => span.passage?.canal_cost || null),
    figure("Emissions", (span) => priced(span).emissions_cost || null),
  ].filter(({ value }) => spans.some((span) => value(span) != null));
  return html`<${Table} label=${label} columns=${columns} rows=${spans} />`;
}

import { useEffect, useRef } from "preact/hooks";
import { describe, distanceOf, goodsIn, SPAN_TITLES } from "app/charts/gantt-rows.js";
import { dayAndTime, dotted, duration, HOUR, NONE } from "app/format.js";
import { html } from "app/html.js";
import { capacityOf } from "app/plan/catalogue.js";
import { timeline } from "app/plan/timeline.js";
import { setQuery } from "app/router.js";
import { Card } from "app/ui/layout.js";
import { Empty } from "app/ui/notices.js";
import { figure, prose, Table, text } from "app/ui/table.js";

/** One vessel's row of the Gantt chart, as a table. */
export function Itinerary({ route, catalogue }) {
  const vessel = catalogue.vessels.get(route.vessel);
  const spans = timeline(route, catalogue);
  // Under a large fleet's chart it would open out of sight.
  const close = useRef(null);
  useEffect(() => void close.current.scrollIntoView({ block: "nearest" }), []);
  const columns = [
    text(
      "Activity",
      ({ kind }) => SPAN_TITLES[kind],
      (title, { kind }) => html`<i class="swatch ${kind}" />${title}`,
    ),
    text("From, UTC", (span) => span.from, dayAndTime),
    text("To, UTC", (span) => span.to, dayAndTime),
    figure("Lasts", (span) => (span.to - span.from) / HOUR, duration),
    prose("Where", (span) => describe(span, catalogue) || null),
    prose("Cargo", (span) => goodsIn(span, catalogue) || null),
    figure(`Quantity, ${catalogue.unit}`, (span) => span.operation?.quantity),
    {
      ...text(
        "Distance",
        (span) => span.passage?.distance_nm,
        (_, span) => distanceOf(span.passage) ?? NONE,
      ),
      style: "number",
    },
    figure("Sailing cost", (span) => span.passage?.cost),
  ];
  const note = dotted(
    catalogue.quantity(capacityOf(vessel)),
    `open ${catalogue.portName(vessel.open_port)}, ${dayAndTime(catalogue.opensAt(vessel))}`,
  );
  const closer = html`<button ref=${close} class="revealed" onClick=${() => setQuery({ vessel: null })}>Close</button>`;
  return html`
    <${Card} title="Itinerary of ${catalogue.vesselName(vessel.id)}" note=${note} actions=${closer}>
      ${
        spans.length
          ? html`<${Table} label="Itinerary" columns=${columns} rows=${spans} />`
          : html`<${Empty} title="Open for the whole horizon">The plan has no work for this vessel.<//>`
      }
    <//>`;
}

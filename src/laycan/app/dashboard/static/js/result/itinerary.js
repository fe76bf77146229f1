import { useEffect, useRef } from "preact/hooks";
import { dayAndTime, dotted } from "app/format.js";
import { html } from "app/html.js";
import { capacityOf } from "app/plan/catalogue.js";
import { timeline } from "app/plan/timeline.js";
import { SpanTable } from "app/result/spans.js";
import { VoyageLink } from "app/result/voyages.js";
import { setQuery } from "app/router.js";
import { Card } from "app/ui/layout.js";
import { Empty } from "app/ui/notices.js";

/** One vessel's row of the Gantt chart, as a table. */
export function Itinerary({ route, catalogue }) {
  const vessel = catalogue.vessels.get(route.vessel);
  const spans = timeline(route, catalogue);
  // Under a large fleet's chart it would open out of sight.
  const close = useRef(null);
  useEffect(() => void close.current.scrollIntoView({ block: "nearest" }), []);
  const note = dotted(
    catalogue.quantity(capacityOf(vessel)),
    `open ${catalogue.portName(vessel.open_port)}, ${dayAndTime(catalogue.opensAt(vessel))}`,
  );
  const actions = html`
    ${route.voyages?.map((_, index) => html`<${VoyageLink} vessel=${vessel.id} number=${index + 1} />`)}
    <button ref=${close} class="revealed" onClick=${() => setQuery({ vessel: null })}>Close</button>`;
  return html`
    <${Card} title="Itinerary of ${catalogue.vesselName(vessel.id)}" note=${note} actions=${actions}>
      ${
        spans.length
          ? html`<${SpanTable} label="Itinerary" spans=${spans} catalogue=${catalogue} />`
          : html`<${Empty} title="Open for the whole horizon">The plan has no work for this vessel.<//>`
      }
    <//>`;
}

import { Gantt } from "app/charts/gantt.js";
import { html } from "app/html.js";
import { RouteMap } from "app/map/route-map.js";
import { hasCompartments } from "app/plan/stowage.js";
import { TightestCommitments } from "app/result/commitments.js";
import { Stowage } from "app/result/compartments.js";
import { Itinerary } from "app/result/itinerary.js";
import { FleetDays, ProfitAndLoss } from "app/result/ledgers.js";
import { TightestStock } from "app/result/stock.js";
import { openVoyage } from "app/result/voyages.js";
import { setQuery } from "app/router.js";

export function Overview(view) {
  const { plan, liftings, catalogue, vessel, onMove } = view;
  const route = plan.routes.find((candidate) => candidate.vessel === vessel);
  return html`
    <${Gantt} ...${{ plan, liftings, catalogue, onMove }} selected=${vessel}
      onSelect=${(id) => setQuery({ vessel: id })} onVoyage=${openVoyage} />
    ${route && html`<${Itinerary} key=${vessel} route=${route} catalogue=${catalogue} />`}
    ${route && hasCompartments(catalogue.vessels.get(vessel)) && html`<${Stowage} route=${route} catalogue=${catalogue} />`}
    <div class="panels">
      <${RouteMap} ...${view} optional />
      <${plan.inventory.length > 0 ? TightestStock : FleetDays} ...${view} />
      <${ProfitAndLoss} plan=${plan} catalogue=${catalogue} />
    </div>
    ${plan.tightest?.length > 0 && html`<${TightestCommitments} ...${view} />`}`;
}

import { Gantt } from "app/charts/gantt.js";
import { html } from "app/html.js";
import { RouteMap } from "app/map/route-map.js";
import { Itinerary } from "app/result/itinerary.js";
import { FleetDays, ProfitAndLoss } from "app/result/ledgers.js";
import { TightestStock } from "app/result/stock.js";
import { setQuery } from "app/router.js";

export function Overview(view) {
  const { plan, catalogue, vessel } = view;
  const route = plan.routes.find((candidate) => candidate.vessel === vessel);
  return html`
    <${Gantt} plan=${plan} catalogue=${catalogue} selected=${vessel} onSelect=${(id) => setQuery({ vessel: id })} />
    ${route && html`<${Itinerary} key=${vessel} route=${route} catalogue=${catalogue} />`}
    <div class="panels">
      <${RouteMap} ...${view} optional />
      <${plan.inventory.length > 0 ? TightestStock : FleetDays} ...${view} />
      <${ProfitAndLoss} plan=${plan} catalogue=${catalogue} />
    </div>`;
}

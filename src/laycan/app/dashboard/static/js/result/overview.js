import { Gantt } from "app/charts/gantt.js";
import { html } from "app/html.js";
import { RouteMap } from "app/map/route-map.js";
import { Itinerary } from "app/result/itinerary.js";
import { ProfitAndLoss } from "app/result/profit-and-loss.js";
import { TightestStock } from "app/result/stock.js";
import { setQuery } from "app/router.js";

export function Overview(view) {
  const { plan, catalogue, vessel } = view;
  const route = plan.routes.find((candidate) => candidate.vessel === vessel);
  return html`
    <${Gantt} plan=${plan} catalogue=${catalogue} selected=${vessel} onSelect=${(id) => setQuery({ vessel: id })} />
    ${route && html`<${Itinerary} key=${vessel} route=${route} catalogue=${catalogue} />`}
    <div class="panels">
      <${RouteMap} ...${view} />
      ${plan.inventory.length > 0 && html`<${TightestStock} ...${view} />`}
      <${ProfitAndLoss} plan=${plan} catalogue=${catalogue} />
    </div>`;
}

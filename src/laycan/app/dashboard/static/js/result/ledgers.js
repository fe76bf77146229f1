// Where the money and the days go, as short lists with bars.
import { amount, isSome, sentence, tenths } from "app/format.js";
import { html } from "app/html.js";
import { DAYS } from "app/result/performance.js";
import { Card } from "app/ui/layout.js";

/** `lines` are `{title, value, swatch}`; those that are zero are left out. */
function Ledger({ lines, show, children }) {
  const largest = Math.max(...lines.map(({ value }) => Math.abs(value)));
  return html`
    <dl class="ledger">
      ${lines.filter(({ value }) => value).map(({ title, value, swatch }) => html`
        <div>
          <dt>${title}</dt>
          <dd>${show(value)}</dd>
          <dd class="swatch ${swatch}" style=${{ width: `${(100 * Math.abs(value)) / largest}%` }} />
        </div>`)}
      ${children}
    </dl>`;
}

const COSTS = {
  commission: "Commission",
  sailing: "Sailing, with fuel",
  canals: "Canals",
  port: "Ports and handling",
  emissions: "Emissions",
  hire: "Hire",
  relet: "Relets, net of freight",
  shortage: "Shortages",
  overflow: "Overflow",
};

/** `[title, minus the cost]` for each cost that there is. */
export const costLines = (costs) =>
  Object.keys({ ...COSTS, ...costs })
    .filter((name) => isSome(costs[name]))
    .map((name) => [COSTS[name] ?? sentence(name), -costs[name]]);

export function ProfitAndLoss({ plan, catalogue }) {
  const { freight, costs, profit, change_cost: changeCost } = plan;
  const lines = [
    ["Contract freight", freight.contract],
    ["Spot freight", freight.spot],
    ["Pair freight", freight.pairs],
    ["Network deliveries", freight.network ?? 0],
    ["End positions", plan.end_value ?? 0],
    ...costLines(costs),
  ].map(([title, value]) => ({ title, value, swatch: value > 0 ? "laden" : "discharge" }));
  return html`
    <${Card} title="Profit and loss" note=${catalogue.currency}>
      <${Ledger} lines=${lines} show=${amount}>
        <div class="total"><dt>Profit</dt><dd>${amount(profit)}</dd></div>
        ${changeCost > 0 && html`
          <div class="quiet"><dt>Price of moves, outside profit</dt><dd>${amount(changeCost)}</dd></div>`}
      <//>
    <//>`;
}

export const FleetDays = ({ plan: { fleet } }) => html`
  <${Card} title="Use of the fleet" note="vessel days">
    <${Ledger} lines=${DAYS.map((use) => ({ ...use, value: fleet[use.field] }))} show=${tenths} />
  <//>`;

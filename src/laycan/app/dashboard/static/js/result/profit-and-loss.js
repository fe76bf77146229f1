import { amount } from "app/format.js";
import { html } from "app/html.js";
import { Card } from "app/ui/layout.js";

export function ProfitAndLoss({ plan: { freight, costs, profit, change_cost: changeCost }, catalogue }) {
  const lines = [
    ["Contract freight", freight.contract],
    ["Spot freight", freight.spot],
    ["Pair freight", freight.pairs],
    ["Sailing", -costs.sailing],
    ["Ports and handling", -costs.port],
    ["Relets", -costs.relet],
    ["Shortages", -costs.shortage],
  ].filter(([, value]) => value);
  const largest = Math.max(...lines.map(([, value]) => Math.abs(value)));
  return html`
    <${Card} title="Profit and loss" note=${catalogue.currency}>
      <dl class="ledger">
        ${lines.map(([title, value]) => html`
          <div>
            <dt>${title}</dt>
            <dd>${amount(value)}</dd>
            <dd class="share ${value > 0 ? "earned" : "spent"}" style=${{ width: `${(100 * Math.abs(value)) / largest}%` }} />
          </div>`)}
        <div class="total"><dt>Profit</dt><dd>${amount(profit)}</dd></div>
        ${changeCost > 0 && html`<div class="quiet"><dt>Price of moves, outside profit</dt><dd>${amount(changeCost)}</dd></div>`}
      </dl>
    <//>`;
}

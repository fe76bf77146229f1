import { useState } from "preact/hooks";
import { ratesVary, StockCurve } from "app/charts/stock-curve.js";
import { amount, counted, dotted, isSome, signed, tenths } from "app/format.js";
import { html } from "app/html.js";
import { matches, Search } from "app/ui/controls.js";
import { Card, Legend } from "app/ui/layout.js";
import { Badge, Empty } from "app/ui/notices.js";

const CURVES_AT_ONCE = 12;
const CURVES_IN_OVERVIEW = 2;

const isBreached = (plan, { storage }) =>
  plan.violations.some((violation) => /^(stock|end)_/.test(violation.kind) && violation.storage === storage);

/** Storages out of limits first, then those that lose demand or production, then the least cover. */
function tightestFirst(plan) {
  const lost = ({ shortage, overflow }) => [shortage, overflow].find(isSome) ?? 0;
  const cover = (inventory) => inventory.days_of_cover ?? Number.MAX_VALUE;
  return plan.inventory.toSorted(
    (a, b) => isBreached(plan, b) - isBreached(plan, a) || lost(b) - lost(a) || cover(a) - cover(b),
  );
}

function Trouble({ plan, inventory, catalogue }) {
  if (isBreached(plan, inventory)) return html`<${Badge} tone="danger">Out of limits<//>`;
  const [lost, how] = isSome(inventory.shortage)
    ? [inventory.shortage, "short"]
    : [inventory.overflow, "overflows"];
  return isSome(lost) && html`<${Badge} tone="warning">${catalogue.quantity(lost)} ${how}<//>`;
}

export function TightestStock({ plan, catalogue, href }) {
  const all = html`<a href=${href("stock")}>All ${counted(plan.inventory.length, "storage")}</a>`;
  return html`
    <${Card} title="Tightest stock" note="in ${catalogue.unit}" actions=${all}>
      ${tightestFirst(plan).slice(0, CURVES_IN_OVERVIEW).map((inventory) => html`
        <figure key=${inventory.storage} class="small-curve">
          <figcaption>
            ${catalogue.storageName(inventory.storage)} <${Trouble} ...${{ plan, inventory, catalogue }} />
          </figcaption>
          <${StockCurve} inventory=${inventory} asOf=${plan.as_of} catalogue=${catalogue} height=${132} />
        </figure>`)}
    <//>`;
}

export function Stock({ plan, catalogue }) {
  const [search, setSearch] = useState("");
  const [limit, setLimit] = useState(CURVES_AT_ONCE);
  const many = plan.inventory.length > CURVES_AT_ONCE;
  const found = (many ? tightestFirst(plan) : plan.inventory).filter(({ storage }) => {
    const { port, product } = catalogue.storages.get(storage);
    return matches(search, catalogue.storageName(storage), catalogue.portName(port), product);
  });
  return html`
    ${many && html`
      <div class="actions">
        <${Search} label="Find a storage, port or product" value=${search} onInput=${setSearch} />
        <span class="quiet">${counted(found.length, "storage")}, the tightest first</span>
      </div>`}
    <div class="curves">
      ${found.slice(0, limit).map((inventory) => html`
        <${Storage} key=${inventory.storage} ...${{ plan, inventory, catalogue }} />`)}
    </div>
    ${found.length === 0 && html`<${Empty} title="No storage matches" />`}
    ${found.length > limit && html`
      <div><button onClick=${() => setLimit(limit + CURVES_AT_ONCE)}>Show more storages</button></div>`}`;
}

function Storage({ plan, inventory, catalogue }) {
  const storage = catalogue.storages.get(inventory.storage);
  const { id, port, product, min, max, end_min: endMin, end_max: endMax } = storage;
  const rates = (inventory.rates ?? [storage])
    .map((step) => step.rate_per_day)
    .toSorted((a, b) => Math.abs(a) - Math.abs(b));
  const rate = [...new Set([rates[0], rates.at(-1)])].map(signed).join(" to ");
  const note = dotted(catalogue.portName(port), product, `${rate} ${catalogue.unit} a day`);
  const legend = {
    "line discharge": ratesVary(inventory) && "Forecast, a day",
    end_limit:
      (endMin ?? endMax) != null && `Must end in ${amount(endMin ?? min)} – ${amount(endMax ?? max)}`,
  };
  const facts = {
    Limits: `${amount(min)} – ${amount(max)}`,
    Lowest: amount(inventory.lowest),
    Highest: amount(inventory.highest),
    "Days of cover": tenths(inventory.days_of_cover),
  };
  return html`
    <${Card} title=${catalogue.storageName(id)} note=${note}
      actions=${html`<${Trouble} ...${{ plan, inventory, catalogue }} />`}>
      <${StockCurve} inventory=${inventory} asOf=${plan.as_of} catalogue=${catalogue} height=${210} />
      <footer>
        <dl class="facts">
          ${Object.entries(facts).map(([title, value]) => html`<div><dt>${title}</dt><dd>${value}</dd></div>`)}
        </dl>
        <${Legend} entries=${legend} />
      </footer>
    <//>`;
}

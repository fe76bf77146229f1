// Every voyage with its TCE, and one voyage's estimate line by line.
import { useState } from "preact/hooks";
import { amount, counted, dayAndTime, dotted, sum, tenths } from "app/format.js";
import { html } from "app/html.js";
import { isPartOf, timeline } from "app/plan/timeline.js";
import { costLines } from "app/result/ledgers.js";
import { DAYS } from "app/result/performance.js";
import { SpanTable } from "app/result/spans.js";
import { setQuery } from "app/router.js";
import { Dialog, matches, Search } from "app/ui/controls.js";
import { Card } from "app/ui/layout.js";
import { change, figure, Table, text } from "app/ui/table.js";

export const openVoyage = (vessel, number) => setQuery({ voyage: number, of: vessel });

export const VoyageLink = ({ vessel, number }) =>
  html`<button class="link" onClick=${() => openVoyage(vessel, number)}>Voyage ${number}</button>`;

const voyageCosts = ({ costs: { hire, ...costs } }) => sum(Object.values(costs), (cost) => cost);
const rotation = ({ ports }, catalogue) => ports.map(catalogue.portName).join(" → ");
const goods = ({ carries }, catalogue) => carries.map(catalogue.cargoName).join(", ");

export function Voyages({ plan, catalogue }) {
  const [search, setSearch] = useState("");
  const voyages = plan.routes.flatMap(({ vessel, voyages: own = [] }) =>
    own.map((voyage, index) => ({ ...voyage, vessel, number: index + 1 })),
  );
  const names = (row) => [catalogue.vesselName(row.vessel), rotation(row, catalogue), goods(row, catalogue)];
  const paysHire = plan.costs.hire > 0;
  const columns = [
    text("Vessel", ({ vessel }) => catalogue.vesselName(vessel)),
    text(
      "Estimate",
      ({ number }) => number,
      (number, { vessel }) => html`<${VoyageLink} ...${{ vessel, number }} />`,
    ),
    { ...text("Rotation", (row) => rotation(row, catalogue)), style: "wrapped" },
    { ...text("Carries", (row) => goods(row, catalogue)), style: "wrapped" },
    text("From, UTC", ({ start }) => Date.parse(start), dayAndTime),
    figure("Days", ({ days }) => days, tenths),
    figure("Freight", ({ revenue }) => revenue),
    figure("Voyage costs", voyageCosts),
    figure("TCE per day", (row) => row.tce_per_day),
    paysHire && change("After hire", (row) => row.revenue - voyageCosts(row) - row.costs.hire),
  ];
  const finder = html`<${Search} label="Find a vessel, port or cargo" value=${search} onInput=${setSearch} />`;
  return html`
    <${Card} title="Voyages" note=${dotted(counted(voyages.length, "voyage"), catalogue.currency)} actions=${finder}>
      <${Table} label="Voyages" columns=${columns} rows=${voyages.filter((row) => matches(search, ...names(row)))} />
      <footer class="quiet">
        A voyage runs from one time that the vessel is empty to the next, with the ballast before it.
        Its TCE is freight less all costs but hire, over its days.
      </footer>
    <//>`;
}

/** `lines` are `[title, figure, class?]`; false ones are left out. */
const Lines = ({ title, lines }) => html`
  <section aria-label=${title}>
    <h3>${title}</h3>
    <dl class="ledger">
      ${lines.filter(Boolean).map(([name, value, style]) => html`<div class=${style}><dt>${name}</dt><dd>${value}</dd></div>`)}
    </dl>
  </section>`;

function moneyLines(voyage) {
  const { hire, ...costs } = voyage.costs;
  const result = voyage.revenue - voyageCosts(voyage);
  return [
    ["Freight", amount(voyage.revenue)],
    ...costLines(costs).map(([title, value]) => [title, amount(value)]),
    ["Voyage result", amount(result), "total"],
    ["TCE per day", amount(voyage.tce_per_day), "total"],
    hire > 0 && ["Hire", amount(-hire)],
    hire > 0 && ["After hire", amount(result - hire), "total"],
  ];
}

/** Draws nothing where the plan has no such voyage. */
export function VoyageEstimate({ plan, catalogue, vessel, number }) {
  const route = plan.routes.find((candidate) => candidate.vessel === vessel);
  const voyage = route?.voyages?.[number - 1];
  if (!voyage) return null;
  const spans = timeline(route, catalogue).filter((span) => isPartOf(voyage, span));
  const days = DAYS.filter(({ field }) => voyage[field] > 0).map(({ field, title }) => [
    title,
    tenths(voyage[field]),
  ]);
  const fuel = [
    ...voyage.bunkers.map(({ fuel: id, tonnes }) => [id, tenths(tonnes)]),
    voyage.fuel_tonnes != null && ["All fuel", tenths(voyage.fuel_tonnes), "total"],
    voyage.co2_tonnes != null && ["CO₂", tenths(voyage.co2_tonnes)],
  ];
  return html`
    <${Dialog} title="Voyage ${number} of ${catalogue.vesselName(vessel)}" wide onClose=${() => openVoyage(null, null)}>
      ${() => html`
        <p class="quiet" tabindex="-1" autofocus>${dotted(rotation(voyage, catalogue), goods(voyage, catalogue))}</p>
        <div class="estimate">
          <${Lines} title=${dotted("Estimate", catalogue.currency)} lines=${moneyLines(voyage)} />
          <${Lines} title="Days" lines=${[...days, ["On hire", tenths(voyage.days), "total"]]} />
          ${fuel.some(Boolean) && html`<${Lines} title="Bunkers · t" lines=${fuel} />`}
        </div>
        <${SpanTable} label="Passages and calls" spans=${spans} catalogue=${catalogue} />`}
    <//>`;
}

import { amount, dayAndTime, dotted, NONE } from "app/format.js";
import { html } from "app/html.js";
import { hasCompartments, stowage } from "app/plan/stowage.js";
import { setQuery } from "app/router.js";
import { Options } from "app/ui/controls.js";
import { Card } from "app/ui/layout.js";
import { Table, text } from "app/ui/table.js";

const TINTS = 6;

export const routesWithCompartments = (plan, catalogue) =>
  plan.routes.filter(({ vessel }) => hasCompartments(catalogue.vessels.get(vessel)));

export function Compartments({ plan, catalogue, vessel }) {
  const routes = routesWithCompartments(plan, catalogue);
  const route =
    routes.find((other) => other.vessel === vessel) ?? routes.find(({ calls }) => calls.length) ?? routes[0];
  const picker = html`
    <select aria-label="Vessel" value=${route.vessel} onChange=${(event) => setQuery({ vessel: event.target.value })}>
      <${Options} choices=${routes.map(({ vessel: id }) => [id, catalogue.vesselName(id)])} />
    </select>`;
  return html`<${Stowage} route=${route} catalogue=${catalogue} actions=${picker} />`;
}

export function Stowage({ route, catalogue, actions }) {
  const vessel = catalogue.vessels.get(route.vessel);
  const rows = stowage(route, catalogue);
  const goods = [...new Set(rows.flatMap(({ holds }) => [...holds.values()].map((hold) => hold.goods)))];
  const content = (hold) => html`
    <span class="hold tint-${goods.indexOf(hold.goods) % TINTS}" style=${{ "--fill": `${100 * hold.fill}%` }}>
      <b>${hold.goods}</b> ${amount(hold.quantity)}${hold.spread > 1 && ` in ${hold.spread}`}
    </span>`;
  const columns = [
    text("Leaving", ({ call }) => (call ? catalogue.portName(call.port) : "On opening")),
    text("UTC", ({ call }) => (call ? Date.parse(call.departure) : catalogue.opensAt(vessel)), dayAndTime),
    ...vessel.compartments.map(({ id, capacity }) =>
      text(
        dotted(id, catalogue.quantity(capacity)),
        ({ holds }) => holds.get(id)?.goods,
        (name, { holds }) => (name ? content(holds.get(id)) : NONE),
      ),
    ),
  ];
  return html`
    <${Card} title="Compartments of ${catalogue.vesselName(vessel.id)}" note="in ${catalogue.unit}" actions=${actions}>
      <${Table} label="Compartments" columns=${columns} rows=${rows} />
    <//>`;
}

// Which cargoes the fleet leaves and why, and who carries the rest.
import { useState } from "preact/hooks";
import { counted, dayAndTime, period, sentence } from "app/format.js";
import { html } from "app/html.js";
import { freightOf } from "app/plan/catalogue.js";
import { operationsOf } from "app/plan/timeline.js";
import { matches, Search } from "app/ui/controls.js";
import { Card } from "app/ui/layout.js";
import { Badge, Empty } from "app/ui/notices.js";
import { figure, Table, text } from "app/ui/table.js";

const REASON_TONES = { does_not_pay: "plain", fleet_better_used: "info" };

export const Cargoes = (view) => html`<${Unserved} ...${view} /><${Carried} ...${view} />`;

/** The columns that describe a cargo, for rows that `cargoOf` turns into one. */
const cargoColumns = (catalogue, cargoOf) => [
  text("Cargo", (row) => catalogue.cargoName(cargoOf(row).id)),
  text("Kind", (row) => sentence(cargoOf(row).kind)),
  text("Trade", (row) => catalogue.trade(cargoOf(row))),
  text(
    "Laycan, UTC",
    (row) => catalogue.laycan(cargoOf(row)).from,
    (_, row) => period(catalogue.laycan(cargoOf(row))),
  ),
];

const Reason = ({ reason, relet, detail }) => html`
  <span class="badges">
    <${Badge} tone=${REASON_TONES[reason] ?? "warning"}>${sentence(reason)}<//>
    ${relet && html`<${Badge}>Relet<//>`}
  </span>
  <p>${detail}</p>`;

function Unserved({ plan, catalogue }) {
  const cargoOf = (row) => catalogue.cargoes.get(row.cargo);
  const columns = [
    ...cargoColumns(catalogue, cargoOf),
    figure(`Quantity, ${catalogue.unit}`, (row) => cargoOf(row).quantity),
    figure("Freight", (row) => freightOf(cargoOf(row))),
    plan.unserved.some((row) => row.relet) &&
      figure("Relet, net of freight", (row) => (row.relet ? cargoOf(row).relet_cost : null)),
    figure("Break-even", (row) => row.break_even_freight),
    {
      ...text(
        "Why",
        (row) => row.reason,
        (_, row) => html`<${Reason} ...${row} />`,
      ),
      style: "prose",
    },
  ];
  return html`
    <${Card} title="Not carried" note=${counted(plan.unserved.length, "cargo", "cargoes")}>
      ${
        plan.unserved.length
          ? html`<${Table} label="Cargoes not carried" columns=${columns} rows=${plan.unserved} />`
          : html`<${Empty} title="The fleet carries every cargo" />`
      }
    <//>`;
}

function carriedCargoes(plan, catalogue) {
  return plan.routes.flatMap((route) => {
    const operations = operationsOf(route).filter(({ cargo }) => catalogue.cargoes.has(cargo));
    return operations
      .filter(({ action }) => action === "discharge")
      .map((discharge) => ({
        cargo: catalogue.cargoes.get(discharge.cargo),
        vessel: route.vessel,
        load: operations.find(({ action, cargo }) => action === "load" && cargo === discharge.cargo),
        discharge,
      }));
  });
}

function Carried({ plan, catalogue, href }) {
  const [search, setSearch] = useState("");
  const carried = carriedCargoes(plan, catalogue);
  const rows = carried.filter(({ cargo, vessel }) =>
    matches(search, catalogue.cargoName(cargo.id), catalogue.trade(cargo), catalogue.vesselName(vessel)),
  );
  const columns = [
    ...cargoColumns(catalogue, (row) => row.cargo),
    text(
      "Vessel",
      ({ vessel }) => catalogue.vesselName(vessel),
      (name, { vessel }) => html`<a href=${href("overview", { vessel })}>${name}</a>`,
    ),
    text(
      "Loads",
      ({ load }) => load && Date.parse(load.start),
      (moment) => (moment ? dayAndTime(moment) : "Aboard"),
    ),
    text("Discharged", ({ discharge }) => Date.parse(discharge.end), dayAndTime),
    figure(`Quantity, ${catalogue.unit}`, ({ discharge }) => discharge.quantity),
    figure("Freight", ({ cargo, discharge }) => freightOf(cargo, discharge.quantity)),
  ];
  const finder = html`<${Search} label="Find a cargo, port or vessel" value=${search} onInput=${setSearch} />`;
  return html`
    <${Card} title="Carried" note=${counted(carried.length, "cargo", "cargoes")} actions=${finder}>
      ${
        rows.length
          ? html`<${Table} label="Cargoes carried" columns=${columns} rows=${rows} />`
          : html`<${Empty} title="No cargo to show" />`
      }
    <//>`;
}

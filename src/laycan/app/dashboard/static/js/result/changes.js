// What changed since the baseline.
import { path } from "app/api.js";
import { amount, dayAndTime, duration, signed, whole } from "app/format.js";
import { html } from "app/html.js";
import { useResource } from "app/requests.js";
import { link } from "app/router.js";
import { Card, Figures } from "app/ui/layout.js";
import { Badge, Empty, Loaded } from "app/ui/notices.js";
import { figure, Table, text, toneOf } from "app/ui/table.js";

const TONES = { Moved: "info", Shifted: "info", Added: "good", Dropped: "warning" };
const CHANGE = text(
  "Change",
  (row) => row.change,
  (change) => html`<${Badge} tone=${TONES[change]}>${change}<//>`,
);

export function Changes({ job, plan, catalogue }) {
  const fetched = useResource(plan.changes ? null : path`jobs/${job.id}/changes`, { revision: plan });
  return html`
    <${Loaded} resource=${plan.changes ? { data: plan.changes } : fetched}>
      ${(changes) => html`
        <${Summary} changes=${changes} job=${job} currency=${catalogue.currency} />
        <div class="columns top">
          <${CargoChanges} changes=${changes} catalogue=${catalogue} />
          <${CallChanges} changes=${changes} catalogue=${catalogue} />
        </div>`}
    <//>`;
}

function Summary({ changes, job, currency }) {
  const addedAndDropped = (added, dropped) => `${added.length} added · ${dropped.length} dropped`;
  const figures = [
    {
      title: "Change in profit",
      value: signed(changes.profit_change),
      unit: currency,
      tone: toneOf(changes.profit_change),
      note: `To ${amount(changes.profit)}`,
    },
    {
      title: "Baseline profit",
      value: amount(changes.previous_profit),
      unit: currency,
      note: html`<a href=${link(["jobs", job.baseline_job_id])}>Open the baseline</a>`,
    },
    {
      title: "Cargoes moved",
      value: whole(changes.cargoes_moved.length),
      note: addedAndDropped(changes.cargoes_added, changes.cargoes_dropped),
    },
    {
      title: "Calls shifted",
      value: whole(changes.calls_shifted.length),
      note: addedAndDropped(changes.calls_added, changes.calls_dropped),
    },
  ];
  return html`<${Figures} figures=${figures} />`;
}

const List = ({ title, columns, rows, none }) => html`
  <${Card} title=${title}>
    ${
      rows.length
        ? html`<${Table} label=${title} columns=${[CHANGE, ...columns]} rows=${rows} />`
        : html`<${Empty} title=${none} />`
    }
  <//>`;

function CargoChanges({ changes, catalogue }) {
  const rows = [
    ...changes.cargoes_moved.map((cargo) => ({ ...cargo, change: "Moved" })),
    ...changes.cargoes_added.map(({ cargo, vessel }) => ({ cargo, to_vessel: vessel, change: "Added" })),
    ...changes.cargoes_dropped.map(({ cargo, vessel }) => ({
      cargo,
      from_vessel: vessel,
      change: "Dropped",
    })),
  ];
  const columns = [
    text("Cargo", ({ cargo }) => catalogue.cargoName(cargo)),
    text("Was on", (row) => catalogue.vesselName(row.from_vessel)),
    text("Now on", (row) => catalogue.vesselName(row.to_vessel)),
  ];
  return html`<${List} title="Cargo changes" columns=${columns} rows=${rows} none="Every cargo stays on its vessel" />`;
}

function CallChanges({ changes, catalogue }) {
  const rows = [
    ...changes.calls_shifted.map((call) => ({ ...call, change: "Shifted" })),
    ...changes.calls_added.map((call) => ({ ...call, change: "Added" })),
    ...changes.calls_dropped.map((call) => ({ ...call, change: "Dropped" })),
  ];
  const columns = [
    text("Vessel", ({ vessel }) => catalogue.vesselName(vessel)),
    text("Port", ({ port }) => catalogue.portName(port)),
    text("Arrival, UTC", ({ arrival }) => Date.parse(arrival), dayAndTime),
    figure(
      "Work starts",
      (row) => row.shift_hours,
      (hours) => hours != null && `${duration(Math.abs(hours))} ${hours > 0 ? "later" : "earlier"}`,
    ),
  ];
  return html`<${List} title="Port call changes" columns=${columns} rows=${rows} none="Every call stays as it was" />`;
}

import { SPAN_TITLES } from "app/charts/gantt-rows.js";
import { dayAndTime, duration } from "app/format.js";
import { html } from "app/html.js";
import { Card } from "app/ui/layout.js";
import { Badge } from "app/ui/notices.js";
import { Table, text } from "app/ui/table.js";

export function TightestCommitments({ plan, catalogue, href }) {
  const slack = (hours) =>
    catalogue.isThin(hours) ? html`<${Badge} tone="warning">${duration(hours)}<//>` : duration(hours);
  const columns = [
    text("Slack", (row) => row.slack_hours, slack),
    text("For", ({ cargo, storage }) =>
      cargo ? catalogue.cargoName(cargo) : catalogue.storageName(storage),
    ),
    text("Work", ({ action }) => SPAN_TITLES[action]),
    text("Port", ({ port }) => catalogue.portName(port)),
    text("Starts, UTC", ({ start }) => Date.parse(start), dayAndTime),
    text(
      "Vessel",
      ({ vessel }) => catalogue.vesselName(vessel),
      (name, { vessel }) => html`<a href=${href("overview", { vessel })}>${name}</a>`,
    ),
  ];
  return html`
    <${Card} title="Tightest commitments" note="How much later the vessel could be, at its planned speeds">
      <div class="short"><${Table} label="Tightest commitments" columns=${columns} rows=${plan.tightest} /></div>
    <//>`;
}

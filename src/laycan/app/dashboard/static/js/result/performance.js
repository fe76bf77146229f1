import { dotted, percent, sum, tenths } from "app/format.js";
import { html } from "app/html.js";
import { Card, Legend } from "app/ui/layout.js";
import { controls, figure, Table, text } from "app/ui/table.js";

export const DAYS = [
  { field: "laden_days", title: "Laden", swatch: "laden" },
  { field: "ballast_days", title: "Ballast", swatch: "ballast" },
  { field: "port_days", title: "Port", swatch: "load" },
  { field: "idle_days", title: "Idle", swatch: "waiting" },
  { field: "off_hire_days", title: "Off hire", swatch: "off_hire" },
];

function DaysBar({ row }) {
  const total = sum(DAYS, ({ field }) => row[field]) || 1;
  return html`
    <span class="days" aria-hidden="true">
      ${DAYS.map(({ field, swatch }) => html`
        <i class="swatch ${swatch}" style=${{ width: `${(100 * row[field]) / total}%` }} />`)}
    </span>`;
}

export function Performance({ plan: { routes, fleet }, catalogue, href }) {
  const days = DAYS.filter(({ field }) => field !== "off_hire_days" || fleet.off_hire_days > 0);
  const columns = [
    text(
      "Vessel",
      ({ id }) => (id ? catalogue.vesselName(id) : "Fleet"),
      (name, { id }) => (id ? html`<a href=${href("overview", { vessel: id })}>${name}</a>` : name),
    ),
    controls("Use of time", (row) => html`<${DaysBar} row=${row} />`),
    ...days.map(({ field, title }) => figure(title, (row) => row[field], tenths)),
    figure("Utilisation", (row) => row.utilisation_percent, percent),
    figure(`Delivered, ${catalogue.unit}`, (row) => row.quantity_delivered),
    figure("Revenue", (row) => row.revenue),
    figure("Sailing cost", (row) => row.sailing_cost),
    figure("Port cost", (row) => row.port_cost),
    fleet.voyage_tce_per_day != null && figure("TCE per day", (row) => row.voyage_tce_per_day),
    figure("TCE to the end", (row) => row.tce_per_day),
    fleet.fuel_tonnes != null && figure("Fuel, t", (row) => row.fuel_tonnes),
    fleet.co2_tonnes != null && figure("CO₂, t", (row) => row.co2_tonnes),
  ];
  const rows = routes.map(({ vessel, performance }) => ({ id: vessel, ...performance }));
  const legend = html`<${Legend} entries=${Object.fromEntries(days.map(({ swatch, title }) => [swatch, title]))} />`;
  return html`
    <${Card} title="Vessel performance"
      note=${dotted("Time in days", catalogue.currency && `money in ${catalogue.currency}`)} actions=${legend}>
      <${Table} label="Performance" columns=${columns} rows=${rows} total=${fleet} />
      <footer class="quiet">
        TCE is revenue less all costs but hire, over the days of the voyages. TCE to the end spreads the same over
        every day on hire until the horizon ends.
      </footer>
    <//>`;
}

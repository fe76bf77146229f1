// A scenario's tables as the service read them, so that a planner can check an upload.
import { dayAndTime, hundredths, period, sentence, signed, tenths } from "app/format.js";
import { html } from "app/html.js";
import { capacityOf, freightOf } from "app/plan/catalogue.js";
import { Tabs } from "app/ui/layout.js";
import { figure, Table, text } from "app/ui/table.js";

/** The columns that describe a cargo, for rows that `cargoOf` turns into one. */
export const cargoColumns = (catalogue, cargoOf = (row) => row) => [
  text("Cargo", (row) => catalogue.cargoName(cargoOf(row).id)),
  text("Kind", (row) => sentence(cargoOf(row).kind)),
  text("Trade", (row) => catalogue.trade(cargoOf(row))),
  text(
    "Laycan, UTC",
    (row) => catalogue.laycan(cargoOf(row)).from,
    (_, row) => period(catalogue.laycan(cargoOf(row))),
  ),
];

const partsOf = (catalogue) => [
  {
    id: "vessels",
    title: "Vessels",
    columns: [
      text("Vessel", ({ id }) => catalogue.vesselName(id)),
      text("Open at", ({ open_port }) => catalogue.portName(open_port)),
      text(
        "Open from, UTC",
        (vessel) => catalogue.opensAt(vessel),
        (moment) => dayAndTime(moment),
      ),
      figure(`Capacity, ${catalogue.unit}`, capacityOf),
      figure("Speed, knots", (vessel) => vessel.speed_knots, tenths),
      figure("Cost per sailing day", (vessel) => vessel.cost_per_sailing_day),
    ],
  },
  {
    id: "cargoes",
    title: "Cargoes",
    columns: [
      ...cargoColumns(catalogue),
      figure(`Quantity, ${catalogue.unit}`, (cargo) => cargo.quantity),
      figure("Freight", (cargo) => freightOf(cargo)),
      figure("Relet cost", (cargo) => cargo.relet_cost),
    ],
  },
  {
    id: "storages",
    title: "Storages",
    columns: [
      text("Storage", ({ id }) => catalogue.storageName(id)),
      text("Port", ({ port }) => catalogue.portName(port)),
      text("Product", (storage) => storage.product),
      figure("Minimum", (storage) => storage.min),
      figure("Maximum", (storage) => storage.max),
      figure("Initial", (storage) => storage.initial),
      figure("Rate per day", (storage) => storage.rate_per_day, signed),
    ],
  },
  {
    id: "pairs",
    title: "Inventory pairs",
    columns: [
      text("Pair", ({ id }) => catalogue.pairName(id)),
      text("From", ({ source }) => catalogue.storageName(source)),
      text("To", ({ sink }) => catalogue.storageName(sink)),
      figure("Most visits", (pair) => pair.max_visits),
      figure("Smallest parcel", (pair) => pair.min_quantity),
      figure("Largest parcel", (pair) => pair.max_quantity),
      figure(`Freight per ${catalogue.unit}`, (pair) => pair.freight_per_unit, hundredths),
    ],
  },
  {
    id: "ports",
    title: "Ports",
    columns: [
      text("Port", (port) => port.id),
      text("Name", (port) => port.name),
      text("Time zone", (port) => port.timezone ?? "UTC"),
      figure("Latitude", (port) => port.lat, hundredths),
      figure("Longitude", (port) => port.lon, hundredths),
      figure("Call cost", (port) => port.call_cost),
      figure("Call hours", (port) => port.call_hours, tenths),
    ],
  },
];

export function ScenarioData({ catalogue, tab, href }) {
  const parts = partsOf(catalogue)
    .map((part) => ({ ...part, count: catalogue[part.id].size }))
    .filter(({ count }) => count);
  const part = parts.find(({ id }) => id === tab) ?? parts[0];
  return (
    part &&
    html`
      <${Tabs} tabs=${parts} current=${part.id} href=${href} />
      <section class="card" key=${part.id}>
        <${Table} label=${part.title} columns=${part.columns} rows=${[...catalogue[part.id].values()]} />
      </section>`
  );
}

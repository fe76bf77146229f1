// What a form calls a field, where its name is not enough. Keys are `name`, or `Model.name`.
import { sentence } from "app/format.js";

const TITLES = {
  load_window: "Laycan",
  load_window_from: "Laycan from",
  load_window_to: "Laycan to",
  relet_cost: "Relet cost, net of freight",
  freight: "Freight, lump sum",
  open_at: "Open from",
  lat: "Latitude",
  lon: "Longitude",
  locode: "UN/LOCODE",
  timezone: "Time zone",
  min: "Minimum",
  max: "Maximum",
  end_min: "Minimum at the end",
  end_max: "Maximum at the end",
  max_visits: "Most visits",
  min_quantity: "Smallest parcel",
  max_quantity: "Largest parcel",
  onboard: "Aboard when it opens",
  ets: "In the EU ETS",
  eca_nm: "In ECAs, nm",
  readings: "Stock readings",
  operations: "Finished operations",
};
const SPELLINGS = { co2: "CO₂", eca: "ECA", ets: "ETS", coa: "COA", fueleu: "FuelEU" };
const UNITS = { percent: "%", nm: "nm", m: "m", knots: "knots" };

const HINTS = {
  relet_cost: "What another owner charges, less the freight you still earn",
  "DelayReport.at": "UTC, unless it has an offset",
  "PositionReport.at": "When it entered the port, or will; the port's time",
  "StockReading.at": "The port's time, unless it has an offset",
  load_window: "The port's time. A date in To includes that day",
  hire_per_day: "What a day of it costs, or could earn elsewhere",
  speeds: "Tonnes of fuel a day, in place of one speed",
  sea_fuel: "One of the fuels under Settings. Fuel is priced only with this",
  tonnes_per_cm: "With it, the draft is that when full",
  full_cargoes: "Network product only in full shiploads",
  sole_cargo: "Nothing else is aboard with it",
  fixed: "The fleet itself must carry it",
  waiting_hours: "The queue before each operation",
  end_value: "Earned by a vessel that ends here; may be negative",
  via: "Canals from Settings",
  forecast: "Each figure holds until the next entry that gives it",
  overflow_cost_per_unit: "Lets production be lost, at this price",
  shortage_cost_per_unit: "Lets demand go unmet, at this price",
  price_per_unit: "Paid for what a network delivers",
  buffer_hours: "Kept in hand before each deadline",
  slot_hours: "Operations start a whole number of these after the start",
  "Canal.id": "For estimated distances: suez, panama, kiel or corinth",
  rate_per_day: "Positive produces, negative consumes",
};

// Shown at once in a table's first row, beside the required fields.
export const COMMON = new Set([
  ...["name", "capacity", "open_at", "speed_knots", "cost_per_sailing_day", "freight_per_unit"],
  ...["load_per_day", "discharge_per_day", "handling_per_day", "call_cost", "call_hours", "distance_nm"],
]);

// What desks call our columns.
export const SYNONYMS = {
  id: ["ref", "reference", "cargo", "cargo id", "vessel", "ship", "storage", "tank", "pair", "code"],
  kind: ["type"],
  capacity: ["dwt", "dwcc", "intake"],
  quantity: ["qty", "tonnes", "mt"],
  load_port: ["load", "loadport", "pol", "origin"],
  discharge_port: ["discharge", "disport", "disch port", "pod", "destination"],
  "load_window.from": ["laydays", "laycan start"],
  "load_window.to": ["cancelling", "canceling", "laycan end"],
  open_at: ["open date"],
  speed_knots: ["speed"],
  freight_per_unit: ["rate", "freight rate"],
};

export function titleOf(name) {
  const words = name.split("_").map((word) => SPELLINGS[word] ?? word);
  const unit = words.length > 1 && UNITS[words.at(-1)];
  return TITLES[name] ?? sentence(unit ? `${words.slice(0, -1).join(" ")}, ${unit}` : words.join(" "));
}

export const hintOf = (model, name, { description }) =>
  HINTS[`${model}.${name}`] ?? HINTS[name] ?? (name ? description?.replaceAll("`", "") : undefined);

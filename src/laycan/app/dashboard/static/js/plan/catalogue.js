import { amount, HOUR } from "app/format.js";
import { parseMoment, parsePeriod } from "app/plan/moments.js";

// Where the scenario asks for no buffer.
const THIN_SLACK_HOURS = 12;
const ROUNDING_HOURS = 0.01;

const byId = (items) => new Map((items ?? []).map((item) => [item.id, item]));
const named = (items, id) => items.get(id)?.name || id;

/** A scenario, arranged for looking up what a plan refers to. */
export class Catalogue {
  constructor(scenario) {
    this.currency = scenario.currency ?? "";
    this.unit = scenario.quantity_unit ?? "t";
    this.ports = byId(scenario.ports);
    this.vessels = byId(scenario.vessels);
    this.cargoes = byId(scenario.cargoes);
    this.storages = byId(scenario.storages);
    this.pairs = byId(scenario.inventory_pairs);
    this.fuels = byId(scenario.fuels);
    this.thinSlackHours = scenario.buffer_hours || THIN_SLACK_HOURS;
    this.horizon = { from: parseMoment(scenario.start), to: parseMoment(scenario.end) };
    this.delays = scenario.actuals?.delays ?? [];
  }

  portName = (id) => named(this.ports, id);
  vesselName = (id) => named(this.vessels, id);
  storageName = (id) => named(this.storages, id);
  pairName = (id) => named(this.pairs, id);
  quantity = (value) => `${amount(value)} ${this.unit}`;
  money = (value) => `${amount(value)} ${this.currency}`.trim();
  trade = (cargo) => `${this.portName(cargo.load_port)} → ${this.portName(cargo.discharge_port)}`;
  laycan = (cargo) => parsePeriod(cargo.load_window, this.#zone(cargo.load_port));

  /** Many cargoes share a name such as "Wheat", so the id stays. */
  cargoName = (id) => [id, this.cargoes.get(id)?.name].filter(Boolean).join(" ");

  isThin = (slackHours) => slackHours != null && slackHours < this.thinSlackHours - ROUNDING_HOURS;

  opensAt(vessel) {
    const { from } = this.horizon;
    return vessel.open_at ? Math.max(from, parseMoment(vessel.open_at, this.#zone(vessel.open_port))) : from;
  }

  /** When a vessel is off hire, or was reported delayed. */
  stoppages(vessel) {
    const delay = ({ at, hours }) => ({
      kind: "delay",
      from: parseMoment(at),
      to: parseMoment(at) + hours * HOUR,
    });
    return [
      ...(vessel.off_hire ?? []).map((period) => ({ kind: "off_hire", ...parsePeriod(period) })),
      ...this.delays.filter((report) => report.vessel === vessel.id).map(delay),
    ];
  }

  /** The cargo, parcel or product that an operation moves. */
  goods(operation) {
    if (operation.cargo) return this.cargoName(operation.cargo);
    return operation.parcel ?? this.storages.get(operation.storage).product;
  }

  #zone(port) {
    return this.ports.get(port)?.timezone;
  }
}

export const capacityOf = (vessel) =>
  vessel.capacity ?? vessel.compartments.reduce((total, hold) => total + hold.capacity, 0);

export const freightOf = (cargo, quantity = cargo.quantity) =>
  cargo.freight ?? (cargo.freight_per_unit == null ? null : cargo.freight_per_unit * quantity);

// The things in a scenario that an editor can edit, and how each is found and stored.
import { path, put } from "app/api.js";
import { FieldFaults } from "app/edit/draft.js";
import { lackingPorts, onLatest, same, sendEdit } from "app/edit/saving.js";
import { narrowed } from "app/edit/schema.js";

/** A scenario's tables. `name` is its field. */
export const PARTS = [
  { name: "vessels", title: "Vessels", noun: "vessel", model: "Vessel" },
  { name: "cargoes", title: "Cargoes", noun: "cargo", model: "Cargo" },
  { name: "storages", title: "Storages", noun: "storage", model: "Storage" },
  { name: "inventory_pairs", tab: "pairs", title: "Inventory pairs", noun: "pair", model: "InventoryPair" },
  { name: "ports", title: "Ports", noun: "port", model: "Port" },
  { name: "legs", title: "Legs", noun: "leg", model: "Leg" },
];

/** What tells a row from the others. A leg has no id. */
const identity = ({ id, from, to, vessel, via }) => id ?? { from, to, vessel, via };

export const rowKey = (row) => JSON.stringify(identity(row));

export const findRow = (part, scenario, row) =>
  scenario[part.name]?.find((other) => same(identity(other), identity(row)));

export const rowKeyPrefix = (scenarioId, part) => `${scenarioId} ${part.name} `;

export const rowTarget = (scenarioId, part, shape, key) => ({
  key: rowKeyPrefix(scenarioId, part) + key,
  shape,
  legs: part.name === "legs",
  faultsUnder: `upsert.${part.name}[0]`,
  find: (scenario, row) => findRow(part, scenario, row),
  taken() {
    const path = part.name === "legs" ? "to" : "id";
    return new FieldFaults([{ path, message: `The scenario already has this ${part.noun}; edit that one` }]);
  },
  write(row, latest, old) {
    const moved = old && rowKey(old) !== rowKey(row);
    if (moved && findRow(part, latest.scenario, row)) throw this.taken();
    const remove = moved ? { [part.name]: [identity(old)] } : {};
    return sendEdit(scenarioId, latest, { upsert: { [part.name]: [row] }, remove });
  },
});

/** Refuses a row that is no longer as it was shown: the change would go unseen. */
export function removeRow(scenarioId, part, row) {
  function write(scenario, version) {
    const latest = findRow(part, scenario, row);
    if (!latest) return;
    if (!same(latest, row))
      throw new Error(`Someone else has just changed this ${part.noun}. Look at it again.`);
    return sendEdit(scenarioId, { scenario, version }, { remove: { [part.name]: [identity(row)] } });
  }
  return onLatest(scenarioId, write, { legs: part.name === "legs" });
}

export function settingsTarget(scenarioId, shapeOf) {
  const isSetting = (name) => name !== "actuals" && !PARTS.some((part) => part.name === name);
  const shape = narrowed(shapeOf("Scenario"), isSetting);
  return {
    key: `${scenarioId} settings`,
    shape,
    faultsUnder: "set",
    find: (scenario) => Object.fromEntries(shape.fields.map(({ name }) => [name, scenario[name]])),
    write(settings, latest, old) {
      const changed = shape.fields.filter(({ name }) => !same(settings[name], old[name]));
      const set = Object.fromEntries(changed.map(({ name }) => [name, settings[name] ?? null]));
      return sendEdit(scenarioId, latest, { set });
    },
  };
}

export const reportsTarget = (scenarioId, shapeOf) => ({
  key: `${scenarioId} reports`,
  shape: shapeOf("Actuals"),
  faultsUnder: "",
  find: ({ actuals }) => Object.fromEntries(Object.entries(actuals ?? {}).filter(([, list]) => list.length)),
  async write(reports, latest) {
    const { version } = lackingPorts(latest).length ? await sendEdit(scenarioId, latest, {}) : latest;
    return put(path`scenarios/${scenarioId}/actuals`, reports, version);
  },
});

/** Adds ports to the scenario ahead of a request that cannot do so itself. */
export async function withNewPorts(scenarioId, newPorts) {
  const add = (scenario, version) =>
    lackingPorts({ scenario, newPorts }).length && sendEdit(scenarioId, { scenario, version, newPorts }, {});
  if (newPorts.size) await onLatest(scenarioId, add);
}

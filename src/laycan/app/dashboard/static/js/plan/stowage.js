// What each compartment of a vessel holds, call by call.
import { sum } from "app/format.js";
import { operationsOf } from "app/plan/timeline.js";

// Less than this share of a compartment is rounding.
const EMPTY = 1e-6;

export const hasCompartments = (vessel) => vessel.compartments?.length > 1;

/**
 * `{call, holds}` on opening (no call) and on leaving each port. `holds` maps a compartment to
 * `{goods, quantity, fill, spread}`. A cargo or parcel has its whole `quantity`, `spread` over so many compartments.
 */
export function stowage(route, catalogue) {
  const vessel = catalogue.vessels.get(route.vessel);
  const capacities = new Map(vessel.compartments.map(({ id, capacity }) => [id, capacity]));
  const holds = new Map();
  function stow(ids, goods, quantity) {
    const fill = quantity / sum(ids, (id) => capacities.get(id));
    for (const id of ids)
      if (fill > EMPTY) holds.set(id, { goods, quantity, fill, spread: ids.length });
      else holds.delete(id);
  }
  function work(operation) {
    const { action, compartment, compartments = [], quantity } = operation;
    const goods = catalogue.goods(operation);
    if (!compartment) return stow(compartments, goods, action === "load" ? quantity : 0);
    const before = holds.get(compartment)?.quantity ?? 0;
    stow([compartment], goods, before + (action === "load" ? quantity : -quantity));
  }

  for (const { product, compartment, quantity } of vessel.onboard ?? [])
    if (product) stow([compartment], product, quantity);
  for (const discharge of lotsAboardOnOpening(route)) work({ ...discharge, action: "load" });
  return [undefined, ...route.calls].map((call) => {
    call?.operations.forEach(work);
    return { call, holds: new Map(holds) };
  });
}

/** The discharges of cargoes and parcels that the route never loads. */
function lotsAboardOnOpening(route) {
  const lots = operationsOf(route).filter(({ compartments }) => compartments);
  const lotOf = ({ cargo, parcel }) => JSON.stringify([cargo, parcel]);
  const loaded = new Set(lots.filter(({ action }) => action === "load").map(lotOf));
  return lots.filter((operation) => !loaded.has(lotOf(operation)));
}

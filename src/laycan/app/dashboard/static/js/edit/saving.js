// Stores edits without losing anyone's: ours is laid, field by field, over what others have saved meanwhile.
import { get, patch, path } from "app/api.js";
import { pathTo } from "app/edit/schema.js";

const ATTEMPTS = 5;

const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const keysOf = (...objects) => [...new Set(objects.flatMap((object) => Object.keys(object ?? {})))];

export function same(a, b) {
  if (a == null || b == null) return a == b;
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  return keysOf(a, b).every((key) => same(a[key], b[key]));
}

/** Both changes to `base`. Where they clash ours stands, and `clashes` gains `{path, theirs}`. */
export function merged(base, ours, theirs, clashes, at = "") {
  if (same(ours, base)) return theirs;
  if (same(theirs, base) || same(theirs, ours)) return ours;
  if (!isObject(ours) || !isObject(theirs)) {
    clashes.push({ path: at, theirs });
    return ours;
  }
  const part = (key) => merged(base?.[key], ours[key], theirs[key], clashes, pathTo(at, key));
  return Object.fromEntries(keysOf(ours, theirs).map((key) => [key, part(key)]));
}

export function clashFault({ path: at, theirs }) {
  const what = theirs == null ? "removed this" : `changed this to ${shown(theirs)}`;
  return { path: at, message: `Someone else has just ${what}. Save again to keep yours` };
}

const shown = (value) =>
  typeof value === "object"
    ? Object.values(value)
        .map(shown)
        .join(Array.isArray(value) ? "; " : " ")
    : value;

/** Calls `write(scenario, version)` on the latest version, and again should another save get in between. */
export async function onLatest(scenarioId, write, { legs = false } = {}) {
  for (let attempt = 1; ; attempt++) {
    const { scenario, version } = await get(path`scenarios/${scenarioId}?legs=${legs}`);
    try {
      return await write(scenario, version);
    } catch (error) {
      if (error.status !== 412 || attempt === ATTEMPTS) throw error;
    }
  }
}

export const lackingPorts = ({ scenario, newPorts = new Map() }) =>
  [...newPorts.values()].filter(({ id }) => !scenario.ports.some((port) => port.id === id));

/** Sends an edit of `latest`, which is `{scenario, version, newPorts?}`, with the new ports that it lacks. */
export function sendEdit(scenarioId, latest, { upsert = {}, ...edit }) {
  const { scenario, version } = latest;
  const ports = [...(upsert.ports ?? []), ...lackingPorts(latest)];
  return patch(path`scenarios/${scenarioId}`, { ...edit, upsert: { ...upsert, ports } }, version).catch(
    (error) => {
      for (const fault of error.errors ?? []) fault.path = named(fault.path, scenario, edit.remove);
      throw error;
    },
  );
}

/** `scenario.cargoes[2].pinned_vessel` as `cargoes C7: pinned_vessel`, since the page shows no row numbers. */
function named(place, scenario, removals) {
  const [, part, index, field] = /^scenario\.(\w+)\[(\d+)\]\.?(.*)$/.exec(place) ?? [];
  const id = scenario[part]?.filter((item) => !removals?.[part]?.includes(item.id))[index]?.id;
  return id ? [`${part} ${id}`, field].filter(Boolean).join(": ") : place;
}

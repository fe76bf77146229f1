// A draft has a document's shape, but holds what is typed: text in place of every number, date and port.
import { findPort, portLabel } from "app/edit/ports.js";
import { pathTo } from "app/edit/schema.js";
import { readMoment, readNumber, Unreadable } from "app/edit/typed.js";

const FLAGS = { yes: true, y: true, true: true, 1: true, no: false, n: false, false: false, 0: false };

export function draftOf(field, value, catalogue) {
  if (field.kind === "group")
    return Object.fromEntries(
      field.fields.map((part) => [part.name, draftOf(part, value?.[part.name], catalogue)]),
    );
  if (field.kind === "list") return value?.map((item) => draftOf(field.item, item, catalogue));
  if (value == null) return "";
  if (field.kind === "flag") return value ? "yes" : "no";
  return field.kind === "port" ? portLabel(catalogue.ports.get(value) ?? { id: value }) : String(value);
}

export function isBlank(draft) {
  if (Array.isArray(draft)) return false;
  return typeof draft === "object" ? Object.values(draft).every(isBlank) : !draft?.trim();
}

/** Faults `{path, message}` that a form shows at its fields. `errors` are those that belong to no field. */
export class FieldFaults extends Error {
  constructor(faults, errors = []) {
    super(`Nothing is saved yet. See the marked ${faults.length > 1 ? "fields" : "field"}.`);
    Object.assign(this, { faults, errors });
  }
}

export const isInside = ({ path }, place) =>
  path === place || path.startsWith(`${place}.`) || path.startsWith(`${place}[`);

/** The service's refusal, with the faults under `prefix` moved to the fields of a form for `shape`. */
export function atFields(error, prefix, shape) {
  const places = shape.kind === "list" ? [prefix] : shape.fields.map(({ name }) => pathTo(prefix, name));
  const isOurs = (fault) => fault.path !== prefix && places.some((place) => isInside(fault, place));
  const ours = error.errors?.filter(isOurs) ?? [];
  if (ours.length === 0) return error;
  return new FieldFaults(
    ours.map(({ path, message }) => ({ path: path.slice(prefix.length).replace(/^\./, ""), message })),
    error.errors.filter((fault) => !isOurs(fault)),
  );
}

/** Turns drafts into documents. It gathers every fault, and the ports that the scenario does not have yet. */
export class DraftReader {
  faults = [];
  newPorts = new Map();
  #ports = new Map();

  constructor(catalogue, { decimalMark = "point", dateOrder } = {}) {
    Object.assign(this, { catalogue, decimalMark, dateOrder });
  }

  async read(field, draft, path = "") {
    const value = await this.#value(field, draft, path);
    if (this.faults.length) throw new FieldFaults(this.faults);
    return value;
  }

  async #value(field, draft, path) {
    if (isBlank(draft) && !field.required) return undefined;
    if (field.kind === "list")
      return Promise.all(
        (draft ?? []).map((item, index) => this.#value(field.item, item, `${path}[${index}]`)),
      );
    if (field.kind === "group") {
      const entries = await Promise.all(
        field.fields.map(async (part) => [
          part.name,
          await this.#value(part, draft?.[part.name], pathTo(path, part.name)),
        ]),
      );
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    }
    try {
      return await this.#single(field, draft);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.faults.push({ path, message: error.message });
    }
  }

  async #single({ name, kind, table, choices }, text) {
    if (isBlank(text)) throw new Unreadable("This is needed");
    const word = text.trim().toLowerCase();
    if (kind === "number")
      return readNumber(name.endsWith("percent") ? text.replace(/%\s*$/, "") : text, this.decimalMark);
    if (kind === "moment") return readMoment(text, this.dateOrder);
    if (kind === "port") return this.#port(text);
    if (kind === "choice") return choices.includes(word) ? word : text;
    if (kind === "reference") return idOf(text, this.catalogue[table]);
    if (kind !== "flag") return text;
    if (!Object.hasOwn(FLAGS, word)) throw new Unreadable("Write yes or no");
    return FLAGS[word];
  }

  async #port(text) {
    if (!this.#ports.has(text)) this.#ports.set(text, findPort(text, this.catalogue));
    const port = await this.#ports.get(text);
    if (!this.catalogue.ports.has(port.id)) this.newPorts.set(port.id, port);
    return port.id;
  }
}

function idOf(text, table) {
  const named = [...table.values()].filter(({ name }) => name === text);
  return !table.has(text) && named.length === 1 ? named[0].id : text;
}

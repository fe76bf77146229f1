// The columns of a scenario's tables: one for each field that any row fills.
import { counted, dayAndTime, exact, NONE, period, sentence } from "app/format.js";
import { html } from "app/html.js";
import { capacityOf } from "app/plan/catalogue.js";
import { parseMoment, parsePeriod } from "app/plan/moments.js";
import { figure, text } from "app/ui/table.js";

const MOST_LISTED = 3;
// The port whose time a field is in.
const LOCAL_TO = { open_at: "open_port", load_window: "load_port", discharge_window: "discharge_port" };

export function columnsOf(shape, rows, catalogue) {
  const valueOf = (row, name) => (name === "capacity" ? capacityOf(row) : row[name]);
  return shape.fields
    .filter(({ name }) => rows.some((row) => valueOf(row, name) != null))
    .map((field) => {
      const value = (row) => valueOf(row, field.name);
      if (field.kind === "number") return figure(field.title, value, exact);
      if (field.name in LOCAL_TO) return timeColumn(field, catalogue);
      const inFull = (row) => (value(row) == null ? null : inWords(field, value(row), catalogue));
      const show = (words, row) =>
        words == null ? NONE : html`<span title=${words}>${inShort(field, value(row)) ?? words}</span>`;
      return text(field.title, inFull, show);
    });
}

function timeColumn({ name, kind, title }, catalogue) {
  const zone = (row) => catalogue.ports.get(row[LOCAL_TO[name]])?.timezone;
  if (kind === "moment")
    return text(`${title}, UTC`, (row) => row[name] && parseMoment(row[name], zone(row)), dayAndTime);
  const span = (row) => row[name] && parsePeriod(row[name], zone(row));
  return text(
    `${title}, UTC`,
    (row) => span(row)?.from,
    (_, row) => period(span(row)),
  );
}

function inWords(field, value, catalogue) {
  if (field.kind === "list")
    return value.map((item) => inWords(field.item, item, catalogue)).join(", ") || "None";
  if (field.kind === "group")
    return field.fields
      .filter(({ name }) => value[name] != null)
      .map((part) => inWords(part, value[part.name], catalogue))
      .join(" · ");
  if (field.kind === "flag") return value ? "Yes" : "No";
  if (field.kind === "choice") return sentence(value);
  if (field.kind === "number") return exact(value);
  return catalogue[field.table]?.get(value)?.name || value;
}

function inShort({ kind, name, item }, value) {
  if (name === "speeds") {
    const knots = value.map((speed) => speed.knots);
    return `${Math.min(...knots)} – ${Math.max(...knots)} knots`;
  }
  const isLong = kind === "list" && value.length > (item.kind === "group" ? 1 : MOST_LISTED);
  return isLong ? counted(value.length, "entry", "entries") : null;
}

// Numbers and dates as people type or paste them. What could be read in two ways is refused, never guessed.

/** A fault in one typed value. */
export class Unreadable extends Error {}

const NUMBERS = {
  point: /^[-+]?(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?(e[-+]?\d+)?$/i,
  comma: /^[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?(e[-+]?\d+)?$/i,
};
const MONTHS = "january february march april may june july august september october november december";
const ISO = /^(\d{4}-\d\d-\d\d|\d{8}|\d{4}-?W\d\d(-?\d)?)([T ]\d\d[-+\d:.,Z]*)?$/;
const SPELLED = /^(\w+)[-/. ]+(\w+)[-/., ]+(\d+)(?:[ ,T]+(\d\d?)(:\d\d(?::\d\d)?))?$/;

function theOnly(readings, none, several) {
  const distinct = new Set(readings.filter((reading) => reading != null));
  if (distinct.size !== 1) throw new Unreadable(distinct.size ? several : none);
  return [...distinct][0];
}

export function readNumber(text, decimalMark) {
  const digits = text
    .trim()
    .replace("−", "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "");
  const under = (mark) => {
    const number = Number(digits.replaceAll(mark === "point" ? "," : ".", "").replace(",", "."));
    return NUMBERS[mark].test(digits) && Number.isFinite(number) ? number : null;
  };
  return theOnly(
    (decimalMark ? [decimalMark] : Object.keys(NUMBERS)).map(under),
    `“${text}” is not a number; write it like 1500${decimalMark === "comma" ? "," : "."}5`,
    `“${text}” can be read in two ways; choose the decimal mark`,
  );
}

/** ISO 8601, which the service checks. `dateOrder` is null where the user could give one and has not. */
export function readMoment(text, dateOrder) {
  if (ISO.test(text.trim())) return text.trim();
  const [, first, second, third, hour, minutes] = SPELLED.exec(text.trim()) ?? [];
  const dates = { dmy: [third, second, first], mdy: [third, first, second], ymd: [first, second, third] };
  const named = /[a-z]/i.test(text.replace(/\dT\d/, ""));
  const orders = first?.length === 4 && !named ? ["ymd"] : dateOrder && !named ? [dateOrder] : ["dmy", "mdy"];
  const date = theOnly(
    first ? orders.map((order) => isoDate(...dates[order])) : [],
    `“${text}” is not a date; write it like 2027-03-05, 5 Mar 2027 or 2027-03-05 14:30`,
    `“${text}” can be read in two ways; ${dateOrder === null ? "choose the date order" : "write it like 2027-03-05"}`,
  );
  return hour ? `${date}T${hour.padStart(2, "0")}${minutes}` : date;
}

function isoDate(year, month, day) {
  const isNamed = (name) => month.length >= 3 && name.startsWith(month.toLowerCase());
  const index = /^\d+$/.test(month) ? month - 1 : MONTHS.split(" ").findIndex(isNamed);
  if (!/^(\d\d){1,2}$/.test(year)) return null;
  const date = new Date(Date.UTC(year.padStart(4, "20"), index, day));
  return date.getUTCMonth() === index && date.getUTCDate() === Number(day)
    ? date.toISOString().slice(0, 10)
    : null;
}

/** The rows of cells in what a spreadsheet puts on the clipboard. */
export function readRows(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r?\n|\r|$)/g)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).trim());
    if (end !== "\t") rows.push([]);
  }
  return rows.filter((cells) => cells.some(Boolean));
}

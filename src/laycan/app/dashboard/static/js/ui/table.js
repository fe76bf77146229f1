import { useState } from "preact/hooks";
import { amount, isSome, NONE, signed, whole } from "app/format.js";
import { html } from "app/html.js";

const ROWS_AT_ONCE = 100;
const collator = new Intl.Collator("en", { numeric: true });

// A column is `{title, value(row), show?(value, row), style?}`. It sorts by `value`, where it has one.
export const text = (title, value, show) => ({ title, value, show });
export const prose = (title, value) => ({ title, value, style: "prose" });
export const figure = (title, value, show = amount) => ({
  title,
  value,
  show: (cell) => show(cell),
  style: "number",
});
export const change = (title, value) =>
  figure(title, value, (cell) => html`<span class=${toneOf(cell)}>${signed(cell)}</span>`);
export const controls = (title, show) => ({ title, show: (_, row) => show(row), style: "controls" });

export const toneOf = (gain) => (isSome(gain) ? (gain > 0 ? "gain" : "loss") : "");

function sorted(rows, column, direction) {
  if (!column) return rows;
  return rows.toSorted((first, second) => {
    const [a, b] = [column.value(first), column.value(second)];
    if (a == null || b == null) return (a == null) - (b == null);
    return direction * (typeof a === "number" ? a - b : collator.compare(a, b));
  });
}

/** False columns are left out. `total` is a row that stays at the foot; `under(row)` is drawn below a row. */
export function Table({ label, columns: given, rows, total, under, keyOf = (row) => row.id }) {
  const columns = given.filter(Boolean);
  const [order, setOrder] = useState({});
  const [limit, setLimit] = useState(ROWS_AT_ONCE);
  const shown = sorted(
    rows,
    columns.find(({ title }) => title === order.title),
    order.direction,
  ).slice(0, limit);
  const sortBy = (title) => setOrder({ title, direction: order.title === title ? -order.direction : 1 });
  return html`
    <div class="table" role="group" aria-label=${label} tabindex="0">
      <table>
        <thead>
          <tr>${columns.map((column) => html`<${Heading} column=${column} order=${order} onSort=${sortBy} />`)}</tr>
        </thead>
        <tbody>
          ${shown.map((row) => html`<${Row} key=${keyOf(row)} columns=${columns} row=${row} under=${under?.(row)} />`)}
        </tbody>
        ${total && html`<tfoot><${Row} columns=${columns} row=${total} /></tfoot>`}
      </table>
    </div>
    ${rows.length > limit && html`
      <footer>
        <button onClick=${() => setLimit(rows.length)}>Show all ${whole(rows.length)} rows</button>
      </footer>`}`;
}

function Heading({ column: { title, value, style }, order, onSort }) {
  const direction = order.title === title ? (order.direction > 0 ? "ascending" : "descending") : undefined;
  return html`
    <th scope="col" class=${style} aria-sort=${direction}>
      ${
        value
          ? html`<button onClick=${() => onSort(title)}>${title}</button>`
          : html`<span class="unseen">${title}</span>`
      }
    </th>`;
}

function Row({ columns, row, under }) {
  const cell = ({ value, show = (content) => content ?? NONE }) => show(value?.(row), row);
  return html`
    <tr>${columns.map((column) => html`<td class=${column.style}>${cell(column)}</td>`)}</tr>
    ${under && html`<tr class="under"><td colspan=${columns.length}>${under}</td></tr>`}`;
}

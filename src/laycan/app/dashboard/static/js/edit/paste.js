// Rows pasted from a spreadsheet: say which column is which, mend what is marked, and store them all at once.
import { useState } from "preact/hooks";
import { atFields, DraftReader, FieldFaults } from "app/edit/draft.js";
import { faultAt, Single } from "app/edit/fields.js";
import { allOptional, cellFields, draftFrom, guessColumns, overlaid } from "app/edit/pasted.js";
import { clashFault, merged, onLatest, sendEdit } from "app/edit/saving.js";
import { findRow, rowKey } from "app/edit/targets.js";
import { readRows } from "app/edit/typed.js";
import { counted } from "app/format.js";
import { Conventions } from "app/forms/conventions.js";
import { html } from "app/html.js";
import { Form, Options } from "app/ui/controls.js";

function sheetOf(text, fields) {
  const rows = readRows(text);
  const width = Math.max(0, ...rows.map((row) => row.length));
  const cells = rows.map((row) => Array.from({ length: width }, (_, index) => row[index] ?? ""));
  const guesses = guessColumns(cells[0] ?? [], fields);
  const headed = guesses.filter(Boolean).length >= Math.min(2, width);
  return { cells, headed, columns: headed ? guesses : guesses.map(() => "") };
}

export function PasteForm({ scenarioId, part, shape, rows, catalogue, onSaved }) {
  const fields = cellFields(shape);
  const [{ cells, headed, columns }, setSheet] = useState({ cells: [], columns: [] });
  const [shared, setShared] = useState({});
  const [faults, setFaults] = useState([]);
  // The rows as last seen, against which a change by someone else is told from ours.
  const [seen, setSeen] = useState(rows);
  const update = (changes) => setSheet({ cells, headed, columns, ...changes });
  const body = cells.slice(headed ? 1 : 0);
  const missing = fields.filter(({ path, required }) => required && !columns.includes(path) && path !== "id");

  async function store(pasted, paths, latest) {
    const byKey = (list) => new Map(list.map((row) => [rowKey(row), row]));
    const [before, now] = [byKey(seen), byKey(latest.scenario[part.name] ?? [])];
    const clashes = [];
    const items = pasted.map((row, index) => {
      const [base, theirs] = [before.get(rowKey(row)), now.get(rowKey(row))];
      return merged(base, overlaid(base ?? theirs ?? {}, row, paths), theirs, clashes, `[${index}]`) ?? base;
    });
    if (clashes.length === 0) return sendEdit(scenarioId, latest, { upsert: { [part.name]: items } });
    setSeen([...now.values()]);
    throw new FieldFaults(clashes.map(clashFault));
  }

  async function save({ date_order: dateOrder = null, decimal_mark: decimalMark = null }) {
    setFaults([]);
    const forAll = missing.filter(({ path }) => shared[path]).map(({ path }) => [path, shared[path]]);
    const texts = body.map((row) =>
      Object.fromEntries([...forAll, ...columns.map((path, at) => [path, row[at]])]),
    );
    const reader = new DraftReader(catalogue, { dateOrder, decimalMark });
    const list = { kind: "list", item: { ...allOptional(shape), required: true } };
    try {
      const pasted = await reader.read(
        list,
        texts.map((row) => draftFrom(shape, row, catalogue)),
      );
      const paths = Object.keys(texts[0]).filter(Boolean);
      const write = (scenario, version) =>
        store(pasted, paths, { scenario, version, newPorts: reader.newPorts });
      await onLatest(scenarioId, write, { legs: part.name === "legs" });
    } catch (refusal) {
      const error = atFields(refusal, `upsert.${part.name}`, list);
      setFaults(error.faults ?? []);
      throw error;
    }
    onSaved();
  }

  function paste({ target }) {
    setSheet(sheetOf(target.value, fields));
    setFaults([]);
  }
  const idAt = columns.indexOf("id");
  const known = body.filter(
    (row) => idAt >= 0 && findRow(part, { [part.name]: seen }, { id: row[idAt] }),
  ).length;
  return html`
    <${Form} submit="Save ${counted(body.length, "row")}" onSubmit=${save} disabled=${!body.length}>
      <textarea aria-label="Rows" rows="3" wrap="off" onInput=${paste}
        placeholder="Copy the cells, with their headings if they have any, and paste them here" />
      ${cells.length > 0 && html`
        <label>
          <input type="checkbox" checked=${headed} onChange=${() => [update({ headed: !headed }), setFaults([])]} />
          The first row holds headings
        </label>
        <${Grid} ...${{ cells, headed, columns, fields, faults, update }} />
        ${known > 0 && html`
          <p class="quiet">${counted(known, "row")} with a known id will change only in these columns.</p>`}
        <div class="fields">
          ${missing.map((field) => html`
            <${Single} key=${field.path} field=${{ ...field, title: `${field.title}, for every row` }}
              draft=${shared[field.path] ?? ""} form=${{ catalogue, faults: [] }}
              onChange=${(text) => setShared({ ...shared, [field.path]: text })} />`)}
          <${Conventions} />
        </div>`}
    <//>`;
}

function Grid({ cells, headed, columns, fields, faults, update }) {
  const choices = [["", "Leave out"], ...fields.map(({ path, title }) => [path, title])];
  const choose = (at, path) =>
    update({ columns: columns.map((other, index) => (index === at ? path : other === path ? "" : other)) });
  const first = headed ? 1 : 0;
  const type = (line, at, text) => update({ cells: cells.with(line, cells[line].with(at, text)) });
  return html`
    <div class="table pasted">
      <table>
        <thead>
          <tr>
            ${columns.map((path, at) => html`
              <th>
                ${headed && html`<div>${cells[0][at]}</div>`}
                <select aria-label="Column ${at + 1}" value=${path} onChange=${(event) => choose(at, event.target.value)}>
                  <${Options} choices=${choices} />
                </select>
              </th>`)}
          </tr>
        </thead>
        <tbody>
          ${cells.slice(first).map((row, index) => html`
            <${GridRow} row=${row} number=${index + 1} columns=${columns} faults=${faultsOfRow(faults, index)}
              onType=${(at, text) => type(index + first, at, text)} />`)}
        </tbody>
      </table>
    </div>`;
}

/** One row's faults, by the path of their cell. */
function faultsOfRow(faults, index) {
  return faults
    .filter(({ path }) => path.startsWith(`[${index}]`))
    .map(({ path, message }) => ({ path: path.replace(/\[\d+\]\.?/g, ""), message }));
}

function GridRow({ row, number, columns, faults, onType }) {
  const elsewhere = faults.filter(({ path }) => !path || !columns.includes(path));
  return html`
    <tr>
      ${row.map((cell, at) => {
        const fault = columns[at] && faultAt(faults, columns[at]);
        return html`
          <td class=${columns[at] ? "" : "quiet"}>
            <input aria-label="Row ${number}, column ${at + 1}" value=${cell} aria-invalid=${fault ? "true" : undefined}
              onInput=${(event) => onType(at, event.target.value)} />
            ${fault && html`<small class="fault">${fault}</small>`}
          </td>`;
      })}
    </tr>
    ${elsewhere.map(({ path, message }) => html`
      <tr><td colspan=${row.length}><small class="fault">Row ${number}: ${path} ${message}</small></td></tr>`)}`;
}

// One of a scenario's tables, with an editor under each row that is open.
import { useMemo, useRef, useState } from "preact/hooks";
import { columnsOf } from "app/edit/columns.js";
import { Editor, unsaved } from "app/edit/editor.js";
import { PasteForm } from "app/edit/paste.js";
import { removeRow, rowKey, rowKeyPrefix, rowTarget } from "app/edit/targets.js";
import { html } from "app/html.js";
import { useAction } from "app/requests.js";
import { DialogButton, matches, Search, WriteButton } from "app/ui/controls.js";
import { Card } from "app/ui/layout.js";
import { Empty, Problem } from "app/ui/notices.js";
import { controls, Table } from "app/ui/table.js";

const NEW = "new";
const SEARCHED_FROM = 12;

function keysLeftOpen(scenarioId, part) {
  const prefix = rowKeyPrefix(scenarioId, part);
  return [...unsaved.keys()].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}

export function PartTable({ scenarioId, part, shape, rows, catalogue, reload }) {
  const [open, setOpen] = useState(() => keysLeftOpen(scenarioId, part));
  const [search, setSearch] = useState("");
  const openers = useRef(new Map());
  const removal = useAction();
  const columns = useMemo(() => columnsOf(shape, rows, catalogue), [rows, catalogue]);
  const textOf = (row) => columns.map(({ value }) => value(row));
  const found = search ? rows.filter((row) => matches(search, ...textOf(row))) : rows;
  const nameOf = (row) => row.id ?? `${catalogue.portName(row.from)} – ${catalogue.portName(row.to)}`;

  const opener = (key) => (event) => {
    openers.current.set(key, event.currentTarget);
    setOpen((keys) => [...new Set([...keys, key])]);
  };
  function close(key, saved) {
    setOpen((keys) => keys.filter((other) => other !== key));
    openers.current.get(key)?.focus();
    if (saved) reload();
  }
  function copy(draft) {
    unsaved.set(rowKeyPrefix(scenarioId, part) + NEW, { draft: { ...draft, id: "" } });
    setOpen((keys) => [...keys, NEW]);
  }
  async function discard(row) {
    if (!confirm(`Remove ${part.noun} ${nameOf(row)}? Earlier versions keep it.`)) return;
    await removeRow(scenarioId, part, row).finally(reload);
  }
  const editor = (key, row) => html`
    <${Editor} key=${key} scenarioId=${scenarioId} target=${rowTarget(scenarioId, part, shape, key)} value=${row}
      title=${row ? `Edit ${nameOf(row)}` : `New ${part.noun}`} catalogue=${catalogue} peers=${rows}
      onCopy=${row?.id && !open.includes(NEW) && copy} onDone=${(saved) => close(key, saved)} />`;
  const buttons = (row) => html`
    <div class="joined">
      <${WriteButton} aria-label="Edit ${nameOf(row)}" onClick=${opener(rowKey(row))}>Edit<//>
      <${WriteButton} aria-label="Remove ${nameOf(row)}" onClick=${() => removal.run(() => discard(row))}>×<//>
    </div>`;
  const tools = html`
    ${rows.length > SEARCHED_FROM && html`<${Search} label="Find a ${part.noun}" value=${search} onInput=${setSearch} />`}
    <${DialogButton} label="Paste rows" title="Paste ${part.title.toLowerCase()} from a spreadsheet" wide>
      ${(closeDialog) => html`
        <${PasteForm} ...${{ scenarioId, part, shape, rows, catalogue }} onSaved=${() => [closeDialog(), reload()]} />`}
    <//>
    <${WriteButton} onClick=${opener(NEW)}>Add a ${part.noun}<//>`;
  // An edit goes on above the table where its row is new, or was removed by someone else.
  const present = useMemo(() => new Set(rows.map(rowKey)), [rows]);
  const rowless = open.filter((key) => !present.has(key));
  return html`
    <${Card} title=${part.title} actions=${tools}>
      <${Problem} title="It was not removed" error=${removal.error} />
      ${rowless.map((key) => editor(key))}
      ${
        found.length
          ? html`<${Table} label=${part.title} columns=${[controls("Actions", buttons), ...columns]} rows=${found}
            keyOf=${rowKey} under=${(row) => open.includes(rowKey(row)) && editor(rowKey(row), row)} />`
          : html`<${Empty} title="No ${part.title.toLowerCase()} to show" />`
      }
    <//>`;
}

// The form that edits one thing in a scenario: a row of a table, the settings, or the reports.
import { useEffect, useRef, useState } from "preact/hooks";
import { useCanWrite } from "app/access.js";
import { atFields, draftOf, DraftReader, FieldFaults } from "app/edit/draft.js";
import { DocumentFields } from "app/edit/fields.js";
import { clashFault, merged, onLatest, same } from "app/edit/saving.js";
import { html } from "app/html.js";
import { Form } from "app/ui/controls.js";

/** What is typed and not saved, as `{base, draft}` by the editor's key. It outlives a visit to another page. */
export const unsaved = new Map();

addEventListener("beforeunload", (event) => unsaved.size > 0 && event.preventDefault());

/**
 * `target` says what is edited: `{key, shape, find(scenario, value), write(value, latest, old), faultsUnder}`.
 * `value` is how it stands, and is absent for a new row; `peers` are its table's rows.
 * `onDone(saved)` follows Save or Cancel.
 */
export function Editor({ scenarioId, target, value, title, catalogue, peers, onCopy, onDone }) {
  const { key, shape } = target;
  const opened = (base, shown = base) => ({ base, draft: draftOf(shape, shown, catalogue) });
  const [{ base, draft }, setState] = useState(() => unsaved.get(key) ?? opened(value));
  const [faults, setFaults] = useState([]);
  const box = useRef(null);
  useEffect(() => {
    if (peers) box.current.querySelector("input:not([readonly]), select")?.focus();
  }, []);
  function change(state) {
    unsaved.set(key, state);
    setState(state);
  }
  function finish(saved) {
    unsaved.delete(key);
    onDone(saved);
  }

  async function store(ours, latest) {
    const theirs = target.find(latest.scenario, base ?? ours);
    if (!base && theirs) throw target.taken();
    if (base && !theirs) {
      change({ draft });
      throw new Error("Someone else has just removed this. Save again to put it back, or cancel.");
    }
    const clashes = [];
    const both = merged(base, ours, theirs, clashes);
    if (clashes.length) {
      change(opened(theirs, both));
      throw new FieldFaults(clashes.map(clashFault));
    }
    if (!same(both, theirs)) await target.write(both, latest, theirs);
  }

  async function save() {
    setFaults([]);
    const reader = new DraftReader(catalogue);
    try {
      const ours = await reader.read(shape, draft);
      const write = (scenario, version) => store(ours, { scenario, version, newPorts: reader.newPorts });
      await onLatest(scenarioId, write, target);
    } catch (refusal) {
      const error = atFields(refusal, target.faultsUnder, shape);
      setFaults(error.faults ?? []);
      throw error;
    }
    finish(true);
  }

  const fields = shape.fields.map((field) => ({ ...field, locked: field.name === "id" && Boolean(base) }));
  const others = html`
    <button type="button" onClick=${() => finish(false)}>Cancel</button>
    ${onCopy && html`<button type="button" onClick=${() => [finish(false), onCopy(draft)]}>Copy to a new row</button>`}`;
  return html`
    <div ref=${box} class="editor" role="group" aria-label=${title}>
      <${Form} submit="Save" onSubmit=${save} disabled=${!useCanWrite()} buttons=${others}>
        <${DocumentFields} field=${{ fields }} draft=${draft} form=${{ catalogue, faults }} peers=${peers}
          onChange=${(typed) => change({ base, draft: typed })} />
      <//>
    </div>`;
}

// Fields, forms, dialogs and buttons.
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { useCanWrite } from "app/access.js";
import { download, withQuery } from "app/api.js";
import { html } from "app/html.js";
import { useAction } from "app/requests.js";
import { Problem } from "app/ui/notices.js";

export const Options = ({ choices }) =>
  choices.map(([value, title]) => html`<option value=${value}>${title}</option>`);

/** An input, or with `choices` (pairs of value and title) a list. */
export function Field({ label, hint, fault, choices, children, ...input }) {
  const id = useId();
  const remark = fault || hint;
  const shared = {
    id,
    "aria-describedby": remark && `${id}-hint`,
    "aria-invalid": fault && "true",
    ...input,
  };
  return html`
    <div class="field">
      <label for=${id}>${label}</label>
      ${
        choices
          ? html`
            <select ...${shared}><${Options} choices=${choices} /></select>`
          : html`<input autocomplete="off" ...${shared} />`
      }
      ${remark && html`<small id="${id}-hint" class=${fault && "fault"}>${remark}</small>`}
      ${children}
    </div>`;
}

export const NumberField = (props) => html`<${Field} type="number" min="0" step="any" ...${props} />`;

export const Search = ({ label, value, onInput }) => html`
  <input type="search" aria-label=${label} placeholder=${label} value=${value}
    onInput=${(event) => onInput(event.target.value)} />`;

export const matches = (search, ...texts) =>
  texts.join("\n").toLowerCase().includes(search.trim().toLowerCase());

/** A form's fields by name: numbers as numbers, and empty ones left out. */
function valuesOf(form) {
  const filled = [...form.elements].filter((field) => field.name && field.value !== "");
  const valueOf = (field) =>
    ({ number: field.valueAsNumber, checkbox: field.checked })[field.type] ?? field.value;
  return Object.fromEntries(filled.map((field) => [field.name, valueOf(field)]));
}

/** Calls `onSubmit(values)` and shows what the service refuses. What was typed stays. */
export function Form({ submit, onSubmit, disabled, buttons, children }) {
  const action = useAction();
  const form = useRef(null);
  useEffect(() => action.error && form.current.querySelector("[aria-invalid]")?.focus(), [action.error]);
  function send(event) {
    event.preventDefault();
    const values = valuesOf(event.currentTarget);
    action.run(() => onSubmit(values));
  }
  return html`
    <form ref=${form} class="form" onSubmit=${send}>
      ${children}
      <${Problem} error=${action.error} />
      <div class="actions">
        <button class="primary" disabled=${disabled} aria-busy=${action.busy}>${submit}</button>
        ${buttons}
      </div>
    </form>`;
}

/** A button that changes something, which a read-only key may not. */
export function WriteButton(props) {
  const canWrite = useCanWrite();
  return html`
    <button type="button" disabled=${!canWrite} title=${canWrite ? undefined : "This key is read-only"} ...${props} />`;
}

/** A button that opens `children(close)` in a dialog. */
export function DialogButton({ label, title = label, primary, wide, children }) {
  const [open, setOpen] = useState(false);
  return html`
    <${WriteButton} class=${primary && "primary"} onClick=${() => setOpen(true)}>${label}<//>
    ${open && html`<${Dialog} title=${title} wide=${wide} onClose=${() => setOpen(false)}>${children}<//>`}`;
}

export function Dialog({ title, wide, onClose, children }) {
  const dialog = useRef(null);
  const close = () => dialog.current?.close();
  useEffect(() => dialog.current.showModal(), []);
  return html`
    <dialog ref=${dialog} class=${wide && "wide"} aria-label=${title} onClose=${onClose}>
      <h2>${title}</h2>
      ${children(close)}
      <button class="close" aria-label="Close" onClick=${close}>×</button>
    </dialog>`;
}

export function Downloads({ address, action, excel = "Export to Excel", csv = "CSV" }) {
  const save = (format) => action.run(() => download(withQuery(address, { format })));
  return html`
    <div class="joined">
      <button type="button" onClick=${() => save("xlsx")}>${excel}</button>
      <button type="button" onClick=${() => save("csv")}>${csv}</button>
    </div>`;
}

// The inputs for a draft, drawn from its fields. Each fault is shown at the field that it is about.
import { useState } from "preact/hooks";
import { draftOf, isBlank, isInside } from "app/edit/draft.js";
import { PortField } from "app/edit/ports.js";
import { pathTo } from "app/edit/schema.js";
import { COMMON } from "app/edit/wording.js";
import { sentence } from "app/format.js";
import { html } from "app/html.js";
import { Field } from "app/ui/controls.js";

export function faultAt(faults, path) {
  const messages = faults.filter((fault) => fault.path === path).map(({ message }) => message);
  return messages
    .map((message) => message[0].toUpperCase() + message.slice(1).replaceAll("`", ""))
    .join(". ");
}

const isSingle = ({ kind }) => kind !== "group" && kind !== "list";

/**
 * A whole document. Given its `peers`, the other rows, empty fields that none of them uses are folded away.
 * `form` is `{catalogue, faults, defaults?}`.
 */
export function DocumentFields({ field, draft, onChange, form, peers }) {
  const [opening] = useState(draft);
  const isUsual = (name) => (peers.length ? peers.some((peer) => peer[name] != null) : COMMON.has(name));
  const isUpFront = ({ name, required }) => !peers || required || isUsual(name) || !isBlank(opening[name]);
  const rest = field.fields.filter((part) => !isUpFront(part));
  const isFaulty = rest.some(({ name }) => form.faults.some((fault) => isInside(fault, name)));
  const [asked, setAsked] = useState(false);
  return html`
    <${Parts} fields=${field.fields.filter(isUpFront)} path="" ...${{ draft, onChange, form }} />
    ${rest.length > 0 && html`
      <details open=${asked || isFaulty} onToggle=${(event) => setAsked(event.target.open)}>
        <summary>More fields</summary>
        <${Parts} fields=${rest} path="" ...${{ draft, onChange, form }} />
      </details>`}`;
}

const Parts = ({ fields, draft, path, onChange, form }) => html`
  <div class="fields parts">
    ${fields.toSorted((a, b) => (a.kind === "list") - (b.kind === "list")).map((field) => html`
      <${inputFor(field)} key=${field.name} field=${field} draft=${draft[field.name]} form=${form}
        path=${pathTo(path, field.name)} onChange=${(part) => onChange({ ...draft, [field.name]: part })} />`)}
  </div>`;

const inputFor = ({ kind }) => ({ group: Group, list: List })[kind] ?? Single;

function Remark({ hint, form, path }) {
  const fault = faultAt(form.faults, path);
  return fault ? html`<small class="fault">${fault}</small>` : hint && html`<small>${hint}</small>`;
}

const Group = ({ field, ...input }) => html`
  <fieldset class="group">
    <legend>${field.title}</legend>
    <${Parts} fields=${field.fields} ...${input} />
    <${Remark} hint=${field.hint} ...${input} />
  </fieldset>`;

/** A list with no entry is left out of the document, unless it came so: no allowed vessel is not the same as any. */
function List({ field: { title, hint, item, name }, draft, path, onChange, form }) {
  const replace = (index, ...entry) => {
    const entries = draft.toSpliced(index, 1, ...entry);
    onChange(entries.length ? entries : undefined);
  };
  const add = () => onChange([...(draft ?? []), draftOf(item, form.defaults?.[name], form.catalogue)]);
  const restricts = name.startsWith("allowed_");
  return html`
    <fieldset class="list ${isSingle(item) ? "of-singles" : ""}">
      <legend>${title}</legend>
      ${draft?.map((entry, index) => {
        const input = {
          draft: entry,
          form,
          path: `${path}[${index}]`,
          onChange: (part) => replace(index, part),
        };
        return html`
          <div class="entry">
            <div>
              ${
                isSingle(item)
                  ? html`<${Single} field=${{ ...item, title: `${title} ${index + 1}`, hint: null }} ...${input} />`
                  : html`<${Parts} fields=${item.fields} ...${input} /><${Remark} ...${input} />`
              }
            </div>
            <button type="button" aria-label="Remove entry ${index + 1} of ${title}" onClick=${() => replace(index)}>×</button>
          </div>`;
      })}
      <div class="actions">
        ${restricts && !draft?.length && html`<span class="quiet">${draft ? "None" : "All"}</span>`}
        <button type="button" aria-label="Add to ${title}" onClick=${add}>Add</button>
        ${restricts && draft && html`<button type="button" onClick=${() => onChange(undefined)}>Allow all</button>`}
        <${Remark} hint=${hint} form=${form} path=${path} />
      </div>
    </fieldset>`;
}

function choicesOf({ kind, choices, table }, draft, catalogue) {
  if (kind === "flag") return ["yes", "no"].map((word) => [word, sentence(word)]);
  if (kind === "choice")
    return choices.map((word) => [word, /^mol/.test(word) ? word.toUpperCase() : sentence(word)]);
  if (kind !== "reference") return null;
  const ids = new Set([...catalogue[table].keys(), draft].filter(Boolean));
  return [...ids].map((id) => [
    id,
    table === "cargoes" ? catalogue.cargoName(id) : catalogue[table].get(id)?.name || id,
  ]);
}

export function Single({ field, draft, path, onChange, form: { catalogue, faults } }) {
  const choices = choicesOf(field, draft, catalogue);
  const input = {
    label: field.title,
    hint: field.hint,
    fault: faultAt(faults, path) || undefined,
    value: draft,
    readOnly: field.locked,
    "aria-required": field.required,
    onInput: (event) => onChange(event.target.value),
  };
  if (field.kind === "port") return html`<${PortField} catalogue=${catalogue} ...${input} />`;
  return html`
    <${Field} ...${input} choices=${choices && [["", ""], ...choices]}
      placeholder=${field.kind === "moment" ? "yyyy-mm-dd hh:mm" : undefined} />`;
}

// Says which of an owner's sheets and headings are which of our tables and fields, starting from the service's guesses.
import { titleOf } from "app/edit/wording.js";
import { dotted, sentence } from "app/format.js";
import { html } from "app/html.js";
import { Field } from "app/ui/controls.js";

const LEFT_OUT = ["", "Leave out"];
const HORIZON = { start: "Plan from", end: "Plan until" };

/** The choices made so far: `{sheets: [{table, columns, constants}], values}`, in the survey's order. */
export const guessed = ({ sheets }) => ({
  sheets: sheets.map((sheet) => ({
    table: sheet.table ?? "",
    columns: sheet.columns.map(({ field }) => field ?? ""),
    constants: sheet.constants,
  })),
  values: {},
});

const isOurs = (theirs, ours) =>
  theirs
    .toLowerCase()
    .replace(/\.csv$/, "")
    .trim()
    .replaceAll(" ", "_") === ours;

// The reader passes over these as it is.
const isRemark = (heading) => /^(#|notes?$)/i.test(heading);

function isRenamed({ name, table, columns }) {
  if (!table) return false;
  const isKnown = ({ heading, field }) => isOurs(heading, field) || isRemark(heading);
  return !isOurs(name, table) || (table !== "scenario" && !columns.every(isKnown));
}

export const hasOwnNames = ({ sheets }) => sheets.some(isRenamed) || sheets.every(({ table }) => !table);

/** The required fields that no column gives. One column may hold both ends of a window. */
function lacking(survey, { table, columns }) {
  const isGiven = (name) => columns.includes(name) || columns.includes(name.replace(/_(from|to)$/, ""));
  const ours = survey.tables.find(({ name }) => name === table)?.columns ?? [];
  return ours.filter(({ name, required }) => required && name !== "id" && !isGiven(name));
}

const needsHorizon = ({ sheets }) => !sheets.some(({ table }) => table === "scenario");

/** The choices as the service takes them. */
export function mappingOf(survey, choices) {
  const filled = (texts, names) =>
    Object.fromEntries(names.map((name) => [name, texts[name]]).filter(([, text]) => text));
  const sheets = survey.sheets.map(({ name, columns }, index) => {
    const choice = choices.sheets[index];
    if (!choice.table) return [name, { table: null }];
    const fields = columns.map(({ heading }, at) => [heading, choice.columns[at] || null]);
    const constants = filled(
      choice.constants,
      lacking(survey, choice).map((column) => column.name),
    );
    return [name, { table: choice.table, columns: Object.fromEntries(fields), constants }];
  });
  const values = filled(choices.values, needsHorizon(choices) ? [...Object.keys(HORIZON), "currency"] : []);
  return { sheets: Object.fromEntries(sheets), values };
}

export function MappingFields({ survey, choices, onChange }) {
  const value = (name) => ({
    value: choices.values[name] ?? "",
    onInput: ({ target }) => onChange({ ...choices, values: { ...choices.values, [name]: target.value } }),
  });
  return html`
    ${survey.sheets.map((sheet, index) => html`
      <${Sheet} ...${{ survey, sheet }} choice=${choices.sheets[index]}
        onChange=${(choice) => onChange({ ...choices, sheets: choices.sheets.with(index, choice) })} />`)}
    ${needsHorizon(choices) && html`
      <div class="fields parts">
        ${Object.entries(HORIZON).map(([name, label]) => html`
          <${Field} label=${label} type="date" required ...${value(name)} />`)}
        <${Field} label="Currency" placeholder="Such as USD" ...${value("currency")} />
      </div>`}`;
}

function Sheet({ survey, sheet, choice, onChange }) {
  const tables = [LEFT_OUT, ...survey.tables.map(({ name }) => [name, sentence(name)])];
  const ours = survey.tables.find(({ name }) => name === choice.table)?.columns;
  const fields = ours && [LEFT_OUT, ...ours.map(({ name }) => [name, titleOf(name)])];
  function chooseTable(table) {
    const names = survey.tables.find(({ name }) => name === table)?.columns.map(({ name }) => name) ?? [];
    const guess = ({ heading, field }) => names.find((name) => name === field || isOurs(heading, name)) ?? "";
    onChange({ ...choice, table, columns: sheet.columns.map(guess) });
  }
  function chooseField(at, field) {
    const columns = choice.columns.map((other) => (other === field ? "" : other)).with(at, field);
    onChange({ ...choice, columns });
  }
  const setConstant = (name, text) =>
    onChange({ ...choice, constants: { ...choice.constants, [name]: text } });
  return html`
    <fieldset>
      <legend>${sheet.name}</legend>
      <div class="fields parts mapped">
        <${Field} label="This sheet holds" choices=${tables} value=${choice.table}
          onChange=${({ target }) => chooseTable(target.value)} />
        ${
          fields &&
          sheet.columns.map(
            ({ heading, samples }, at) => html`
          <${Field} label=${heading} choices=${fields} value=${choice.columns[at]} hint=${dotted(...samples)}
            data-left-out=${!choice.columns[at] || undefined} onChange=${({ target }) => chooseField(at, target.value)} />`,
          )
        }
        ${lacking(survey, choice).map(({ name, meaning }) => html`
          <${Field} key=${name} label="${titleOf(name)}, for every row" hint=${meaning}
            value=${choice.constants[name] ?? ""} onInput=${({ target }) => setConstant(name, target.value)} />`)}
      </div>
    </fieldset>`;
}

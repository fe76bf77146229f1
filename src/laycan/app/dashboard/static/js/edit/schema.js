// The fields of a document, read from the service's OpenAPI schema, so that a new field needs no new form.
import { useEffect, useState } from "preact/hooks";
import { get } from "app/api.js";
import { hintOf, titleOf } from "app/edit/wording.js";
import { html } from "app/html.js";
import { Loaded } from "app/ui/notices.js";

// Fields that hold an id, and the table of the catalogue that it is an id of.
const REFERENCES = {
  ports: ["port", "open_port", "load_port", "discharge_port", "allowed_ports", "Leg.from", "Leg.to"],
  vessels: ["vessel", "allowed_vessels", "pinned_vessel"],
  cargoes: ["cargo"],
  storages: ["storage", "source", "sink"],
  pairs: ["pair"],
  fuels: ["sea_fuel", "eca_fuel", "port_fuel"],
};
const KINDS = { number: "number", integer: "number", boolean: "flag", array: "list", object: "group" };

let schemas;

/** Gives `shapeOf(model)`, which is that model as a field of kind `group`. */
export async function loadShapes() {
  schemas ??= (await get("/openapi.json")).components.schemas;
  return shapeOf;
}

/** Draws `View` once it can be given `shapeOf`. */
export function WithShapes({ View, ...props }) {
  const [resource, setResource] = useState({ data: schemas && shapeOf });
  useEffect(() => {
    loadShapes().then(
      (data) => setResource({ data }),
      (error) => setResource({ error }),
    );
  }, []);
  return html`<${Loaded} resource=${resource}>${() => html`<${View} ...${props} shapeOf=${shapeOf} />`}<//>`;
}

const shapeOf = (model) => ({ ...fieldOf("", "", schemas[model]), required: true });

/** The same group with only the fields that `wanted(name)` accepts. */
export const narrowed = (group, wanted) => ({
  ...group,
  fields: group.fields.filter(({ name }) => wanted(name)),
});

function resolved(schema) {
  if (schema.$ref) return schemas[schema.$ref.split("/").at(-1)];
  return schema.anyOf ? resolved(schema.anyOf.find(({ type }) => type !== "null")) : schema;
}

/** `{name, title, hint, kind}`, with `fields` for a group, `item` for a list, and `choices` or `table`. */
function fieldOf(model, name, given) {
  const schema = resolved(given);
  const table = Object.keys(REFERENCES).find((key) =>
    REFERENCES[key].some((field) => field === name || field === `${model}.${name}`),
  );
  const kind = KINDS[schema.type] ?? textKind(schema, table);
  const field = { name, kind, table, title: titleOf(name), hint: hintOf(model, name, given) };
  if (kind === "choice") return { ...field, choices: schema.enum };
  if (kind === "list") return { ...field, item: { ...fieldOf(model, name, schema.items), required: true } };
  if (kind !== "group") return field;
  const fields = Object.entries(schema.properties).map(([key, property]) => ({
    ...fieldOf(schema.title, key, property),
    required: schema.required?.includes(key),
  }));
  return { ...field, fields };
}

function textKind(schema, table) {
  if (schema.enum) return "choice";
  if (table) return table === "ports" ? "port" : "reference";
  return /^\d{4}-/.test(schema.examples?.[0]) ? "moment" : "text";
}

export const pathTo = (path, name) => (path ? `${path}.${name}` : name);

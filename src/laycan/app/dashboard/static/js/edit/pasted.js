// Reading pasted cells as rows of one table.
import { draftOf } from "app/edit/draft.js";
import { pathTo } from "app/edit/schema.js";
import { SYNONYMS } from "app/edit/wording.js";

/** The fields that fit in one cell, each with its `path`. A list of ids has commas between. */
export function cellFields({ fields }, owner) {
  return fields.flatMap((field) => {
    if (field.kind === "group") return cellFields(field, field);
    if (field.item?.kind === "group") return [];
    const title = owner ? `${owner.title} ${field.title.toLowerCase()}` : field.title;
    const required = field.required && (!owner || owner.required);
    return [{ ...field, title, required, path: pathTo(owner?.name, field.name) }];
  });
}

const plain = (words) => words.toLowerCase().replace(/\(.*?\)|[^\p{L}\d]/gu, "");

/** For each heading the path of the field that it seems to name, or "". No field is guessed twice. */
export function guessColumns(headings, fields) {
  const paths = headings.map(() => "");
  for (const namesOf of [({ path, title }) => [path, title], ({ path }) => SYNONYMS[path] ?? []])
    headings.forEach((heading, index) => {
      const fits = (field) =>
        !paths.includes(field.path) && namesOf(field).map(plain).includes(plain(heading));
      paths[index] ||= fields.find(fits)?.path ?? "";
    });
  return paths;
}

/** A draft that holds `texts`, which maps a field's path to what is in its cell. */
export function draftFrom(shape, texts, catalogue) {
  const draft = draftOf(shape, undefined, catalogue);
  for (const { path, kind } of cellFields(shape)) {
    const text = texts[path];
    const entries = () => (text === "(none)" ? [] : text.split(/\s*[,;]\s*/));
    if (text) setAt(draft, path, kind === "list" ? entries() : text);
  }
  return draft;
}

/** `old`, with the fields at `paths` as they are in `pasted`. */
export function overlaid(old, pasted, paths) {
  const row = structuredClone(old);
  for (const path of paths) {
    const [outer, inner] = path.split(".");
    if (inner && pasted[outer]) setAt(row, path, pasted[outer][inner]);
    else if (!inner || paths.filter((other) => other.startsWith(`${outer}.`)).length > 1)
      row[outer] = pasted[outer];
  }
  return row;
}

function setAt(document, path, value) {
  const [outer, inner] = path.split(".");
  document[outer] = inner ? { ...document[outer], [inner]: value } : value;
}

/** The same shape with nothing required: a row that is there already has the rest, and the service checks all. */
export const allOptional = (field) => ({
  ...field,
  required: false,
  fields: field.fields?.map(allOptional),
});

import { useState } from "preact/hooks";
import { useCanWrite } from "app/access.js";
import { upload, withQuery } from "app/api.js";
import { Conventions, UNSETTLED } from "app/forms/conventions.js";
import { guessed, hasOwnNames, MappingFields, mappingOf } from "app/forms/mapping.js";
import { html } from "app/html.js";
import { useAction } from "app/requests.js";
import { Dialog, Field, Form, WriteButton } from "app/ui/controls.js";
import { Problem } from "app/ui/notices.js";

const ENCODINGS = [
  UNSETTLED,
  ["utf-8", "UTF-8"],
  ["cp1252", "Western (1252)"],
  ["cp1250", "Central European (1250)"],
  ["cp1251", "Cyrillic (1251)"],
  ["cp1253", "Greek (1253)"],
  ["cp1254", "Turkish (1254)"],
  ["cp1257", "Baltic (1257)"],
  ["cp932", "Japanese (932)"],
  ["cp936", "Simplified Chinese (936)"],
  ["cp949", "Korean (949)"],
  ["cp950", "Traditional Chinese (950)"],
];

const notesByVersion = new Map();

/** What the reader inferred, such as the order of day and month, for a version uploaded on this page. */
export const uploadNotes = ({ id, version }) => notesByVersion.get(`${id} ${version}`) ?? [];

// A browser will not read a file that was saved again since it was chosen.
const requireUnchanged = (file) =>
  file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error("The file has changed since you chose it. Choose it again.");
    });

const Reading = () => html`
  <div class="fields narrow">
    <${Conventions} />
    <${Field} label="Text encoding" name="encoding" choices=${ENCODINGS} />
  </div>`;

/** Uploads a new scenario or, with `scenarioId`, a new version of one. */
export function UploadForm({ scenarioId, onUploaded }) {
  const [file, setFile] = useState(null);
  const [survey, setSurvey] = useState(null);
  const surveying = useAction();
  const canMap = /\.(xlsx|zip)$/i.test(file?.name);
  const surveyOf = (settings) => upload(withQuery("scenarios/upload/survey", settings), { file });

  async function send(settings, mapping) {
    await requireUnchanged(file);
    const address = withQuery("scenarios/upload", { ...settings, scenario_id: scenarioId });
    const stored = await upload(address, { file, mapping: mapping && JSON.stringify(mapping) });
    notesByVersion.set(`${stored.id} ${stored.version}`, stored.notes);
    onUploaded(stored);
  }
  /** A workbook that is refused for being laid out in its owner's way goes on to be mapped. */
  async function sendOrMap(settings) {
    try {
      await send(settings);
    } catch (error) {
      const found =
        canMap && error.status === 422 && (await surveyOf({ encoding: settings.encoding }).catch(() => null));
      if (found && hasOwnNames(found)) setSurvey(found);
      throw error;
    }
  }
  function choose({ target }) {
    setFile(target.files[0] ?? file);
    // Emptied, so that choosing the same file again counts as a choice.
    target.value = "";
  }
  const map = () =>
    surveying.run(() =>
      requireUnchanged(file)
        .then(() => surveyOf())
        .then(setSurvey),
    );
  const mapButton =
    canMap && html`<${WriteButton} aria-busy=${surveying.busy} onClick=${map}>Map my own columns<//>`;
  return html`
    <${Form} submit="Upload" onSubmit=${sendOrMap} disabled=${!useCanWrite() || !file} buttons=${mapButton}>
      <div class="drop-zone" data-chosen=${String(Boolean(file))}>
        <input type="file" aria-label="Scenario file" title="" accept=".xlsx,.zip,.json,.txt" onChange=${choose} />
        <strong role="status">${file ? file.name : "Drop a file here, or choose one"}</strong>
        <span class="quiet">Our Excel template or your own workbook, a zip of CSV tables, JSON, or benchmark text</span>
      </div>
      <${Reading} />
      <${Problem} error=${surveying.error} />
    <//>
    ${survey && html`
      <${Dialog} title="Which column is which?" wide onClose=${() => setSurvey(null)}>
        ${() => html`<${MappedUpload} survey=${survey} send=${send} />`}
      <//>`}`;
}

function MappedUpload({ survey, send }) {
  const [choices, setChoices] = useState(() => guessed(survey));
  return html`
    <${Form} submit="Upload as mapped" onSubmit=${(settings) => send(settings, mappingOf(survey, choices))}>
      <p class="quiet">These are guesses from the names in your file. Check each against the values under it.</p>
      <${MappingFields} survey=${survey} choices=${choices} onChange=${setChoices} />
      <${Reading} />
    <//>`;
}

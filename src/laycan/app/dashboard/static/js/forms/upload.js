import { useState } from "preact/hooks";
import { useCanWrite } from "app/access.js";
import { upload, withQuery } from "app/api.js";
import { html } from "app/html.js";
import { Field, Form } from "app/ui/controls.js";

const UNSETTLED = ["", "Ask me if unclear"];
const DATE_ORDERS = [
  UNSETTLED,
  ["dmy", "dmy: 03/04 is 3 April"],
  ["mdy", "mdy: 03/04 is 4 March"],
  ["ymd", "ymd: year first"],
];
const DECIMALS = [UNSETTLED, ["point", "point: 1,500.25"], ["comma", "comma: 1.500,25"]];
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

/** Uploads a new scenario or, with `scenarioId`, a new version of one. */
export function UploadForm({ scenarioId, onUploaded }) {
  const [file, setFile] = useState(null);
  async function send(settings) {
    // A browser will not read a file that was saved again since it was chosen.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Error("The file has changed since you chose it. Choose it again.");
      });
    const stored = await upload(
      withQuery("scenarios/upload", { ...settings, scenario_id: scenarioId }),
      file,
    );
    notesByVersion.set(`${stored.id} ${stored.version}`, stored.notes);
    onUploaded(stored);
  }
  function choose({ target }) {
    setFile(target.files[0] ?? file);
    // Emptied, so that choosing the same file again counts as a choice.
    target.value = "";
  }
  return html`
    <${Form} submit="Upload" onSubmit=${send} disabled=${!useCanWrite() || !file}>
      <div class="drop-zone" data-chosen=${String(Boolean(file))}>
        <input type="file" aria-label="Scenario file" title="" accept=".xlsx,.zip,.json,.txt" onChange=${choose} />
        <strong role="status">${file ? file.name : "Drop a file here, or choose one"}</strong>
        <span class="quiet">An Excel workbook, a zip of CSV tables, JSON, or a benchmark text file</span>
      </div>
      <div class="fields narrow">
        <${Field} label="Date order" name="date_order" choices=${DATE_ORDERS} />
        <${Field} label="Decimal mark" name="decimal_mark" choices=${DECIMALS} />
        <${Field} label="Text encoding" name="encoding" choices=${ENCODINGS} />
      </div>
    <//>`;
}

// The first page: get a scenario in, or open one that is stored.
import { get, path, post } from "app/api.js";
import { counted, dotted, fullMoment } from "app/format.js";
import { UploadForm } from "app/forms/upload.js";
import { html } from "app/html.js";
import { useAction, useResource } from "app/requests.js";
import { go, link } from "app/router.js";
import { Downloads, WriteButton } from "app/ui/controls.js";
import { Card, PageHeader } from "app/ui/layout.js";
import { Empty, Loaded, Problem } from "app/ui/notices.js";
import { Paged } from "app/ui/paged.js";
import { figure, Table, text } from "app/ui/table.js";

export const scenarioTitle = (name, id) => name || `Scenario ${id.slice(-6)}`;

export const contents = ({ vessels, cargoes, storages, inventory_pairs: pairs }) =>
  dotted(
    counted(vessels, "vessel"),
    cargoes && counted(cargoes, "cargo", "cargoes"),
    storages && counted(storages, "storage"),
    pairs && counted(pairs, "inventory pair"),
  );

const open = ({ id }) => go(["scenarios", id]);

const COLUMNS = [
  text(
    "Scenario",
    ({ name, id }) => scenarioTitle(name, id),
    (title, { id }) => html`<a href=${link(["scenarios", id])}>${title}</a>`,
  ),
  figure("Vessels", ({ counts }) => counts.vessels),
  figure("Cargoes", ({ counts }) => counts.cargoes),
  figure("Storages", ({ counts }) => counts.storages),
  figure("Ports", ({ counts }) => counts.ports),
  figure("Version", ({ version }) => version),
  figure("Changed, UTC", ({ updated_at }) => Date.parse(updated_at), fullMoment),
];

export function ScenariosPage() {
  const action = useAction();
  const template = html`<${Downloads} address="template" action=${action} excel="Excel template" csv="CSV template" />`;
  const none = html`
    <${Empty} title="No scenarios yet">Upload your own workbook, or load an example to look around.<//>`;
  return html`
    <${PageHeader} title="Scenarios" summary="A scenario is a fleet, and the cargoes and storages it may serve." />
    <${Problem} error=${action.error} />
    <div class="columns">
      <${Card} title="Upload your own" actions=${template}><${UploadForm} onUploaded=${open} /><//>
      <${Card} title="Load an example"><${Examples} action=${action} /><//>
    </div>
    <${Card} title="Stored scenarios">
      <${Paged} address="scenarios" empty=${none}>
        ${(items) => html`<${Table} label="Scenarios" columns=${COLUMNS} rows=${items} />`}
      <//>
    <//>`;
}

function Examples({ action }) {
  const load = (name) =>
    action.run(async () => open(await post("scenarios", await get(path`examples/${name}`))));
  return html`
    <${Loaded} resource=${useResource("examples")}>
      ${({ items }) => html`
        <ul class="examples">
          ${items.map((example) => html`
            <li>
              <div><strong>${example.title}</strong><span class="quiet">${contents(example)}</span></div>
              <${WriteButton} aria-label="Load ${example.name}" onClick=${() => load(example.name)}>Load<//>
            </li>`)}
        </ul>`}
    <//>`;
}

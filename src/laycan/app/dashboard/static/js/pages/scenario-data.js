// A scenario's tables, settings and reports, each of which can be edited where it stands.
import { useState } from "preact/hooks";
import { path } from "app/api.js";
import { Editor } from "app/edit/editor.js";
import { PartTable } from "app/edit/part-table.js";
import { WithShapes } from "app/edit/schema.js";
import { PARTS, reportsTarget, settingsTarget } from "app/edit/targets.js";
import { sum } from "app/format.js";
import { html } from "app/html.js";
import { useResource } from "app/requests.js";
import { Card, Tabs } from "app/ui/layout.js";
import { Loaded } from "app/ui/notices.js";

const NO_ROWS = [];

export function ScenarioData({ summary, catalogue, tab, href, reload }) {
  const { id: scenarioId, counts, scenario } = summary;
  const reports = sum(Object.values(scenario.actuals ?? {}), (list) => list.length);
  const tabs = [
    ...PARTS.map((part) => ({
      id: part.tab ?? part.name,
      title: part.title,
      count: counts[part.name],
      part,
    })),
    {
      id: "settings",
      title: "Settings",
      note: "The horizon, fuels, canals and margins",
      targetOf: settingsTarget,
    },
    {
      id: "reports",
      title: "Reports",
      note: "What has really happened",
      count: reports,
      targetOf: reportsTarget,
    },
  ];
  const { id, ...chosen } = tabs.find((other) => other.id === tab) ?? tabs[0];
  return html`
    <${Tabs} tabs=${tabs} current=${id} href=${href} />
    <${WithShapes} key=${id} View=${chosen.part ? Rows : Whole} ...${{ ...chosen, summary, scenarioId, catalogue, reload }} />`;
}

/** A distance table can be large, so it is fetched only to be shown. */
function Rows({ summary: { id, version, scenario }, shapeOf, ...table }) {
  const { name, model } = table.part;
  const withLegs = useResource(name === "legs" ? path`scenarios/${id}` : null, { revision: version });
  return html`
    <${Loaded} resource=${name === "legs" ? withLegs : { data: { scenario } }}>
      ${(data) => html`<${PartTable} ...${table} shape=${shapeOf(model)} rows=${data.scenario[name] ?? NO_ROWS} />`}
    <//>`;
}

function Whole({ summary, targetOf, shapeOf, title, note, reload, scenarioId, catalogue }) {
  const target = targetOf(scenarioId, shapeOf);
  const [resets, setResets] = useState(0);
  const finish = (saved) => [saved && reload(), setResets(resets + 1)];
  return html`
    <${Card} title=${title} note=${note}>
      <${Editor} key="${summary.version} ${resets}" ...${{ scenarioId, target, catalogue }} title="Edit ${title}"
        value=${target.find(summary.scenario)} onDone=${finish} />
    <//>`;
}

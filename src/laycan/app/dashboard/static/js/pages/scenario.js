// One scenario: its data, its jobs, and the form that starts another.
import { useMemo } from "preact/hooks";
import { path, remove } from "app/api.js";
import { dayAndYear, dotted } from "app/format.js";
import { RollForm } from "app/forms/roll.js";
import { RunForm } from "app/forms/run.js";
import { ScheduleForm } from "app/forms/schedule.js";
import { UploadForm, uploadNotes } from "app/forms/upload.js";
import { html } from "app/html.js";
import { JobList } from "app/pages/jobs.js";
import { ScenarioData } from "app/pages/scenario-data.js";
import { contents, scenarioTitle } from "app/pages/scenarios.js";
import { Catalogue } from "app/plan/catalogue.js";
import { useAction, useResource } from "app/requests.js";
import { go, link } from "app/router.js";
import { DialogButton, Downloads, WriteButton } from "app/ui/controls.js";
import { Card, PageHeader } from "app/ui/layout.js";
import { Badge, Loaded, Notice, Problem } from "app/ui/notices.js";

export function ScenarioPage({ id, tab }) {
  const stored = useResource(path`scenarios/${id}?legs=false`);
  return html`
    <${Loaded} resource=${stored}>
      ${(summary) => html`<${Scenario} summary=${summary} tab=${tab} reload=${stored.reload} />`}
    <//>`;
}

function Scenario({ summary, tab, reload }) {
  const { id, name, version, counts, scenario } = summary;
  const catalogue = useMemo(() => new Catalogue(scenario), [scenario]);
  const { from, to } = catalogue.horizon;
  const notes = uploadNotes(summary);
  const action = useAction();
  async function discard() {
    if (!confirm("Delete this scenario and its schedules? Its jobs are kept.")) return;
    await remove(path`scenarios/${id}`);
    go(["scenarios"]);
  }
  return html`
    <${PageHeader} title=${scenarioTitle(name, id)} trail=${{ title: "Scenarios", href: link(["scenarios"]) }}
      badges=${html`<${Badge}>Version ${version}<//>`}
      summary=${dotted(`${dayAndYear(from)} to ${dayAndYear(to)}`, contents(counts))}>
      <${DialogButton} label="Upload a new version">
        ${(close) => html`<${UploadForm} scenarioId=${id} onUploaded=${() => [close(), reload()]} />`}
      <//>
      <${DialogButton} label="Roll forward" title="Roll forward to a new start">
        ${(close) => html`<${RollForm} summary=${summary} catalogue=${catalogue} onRolled=${() => [close(), reload()]} />`}
      <//>
      <${DialogButton} label="Schedule" title="Run on a schedule">
        ${() => html`<${ScheduleForm} summary=${summary} onCreated=${() => go(["schedules"])} />`}
      <//>
      <${Downloads} address=${path`scenarios/${id}/export`} action=${action} />
      <${WriteButton} onClick=${() => action.run(discard)}>Delete<//>
    <//>
    <${Problem} error=${action.error} />
    ${notes.length > 0 && html`
      <${Notice} title="How the file was read">${notes.map((note) => html`<p>${note}</p>`)}<//>`}
    <div class="columns aside-first">
      <${Card} title="Start a job"><${RunForm} summary=${summary} /><//>
      <${Card} title="Jobs"><div class="short"><${JobList} query=${{ scenario_id: id }} /></div><//>
    </div>
    <${ScenarioData} ...${{ summary, catalogue, tab, reload }} href=${(part) => link(["scenarios", id, part])} />`;
}

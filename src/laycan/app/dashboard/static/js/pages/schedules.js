import { path, post, remove } from "app/api.js";
import { dotted, exact, fullMoment } from "app/format.js";
import { html } from "app/html.js";
import { scenarioTitle } from "app/pages/scenarios.js";
import { KINDS } from "app/plan/results.js";
import { useAction } from "app/requests.js";
import { go, link } from "app/router.js";
import { WriteButton } from "app/ui/controls.js";
import { Card, PageHeader } from "app/ui/layout.js";
import { Badge, Empty, Problem } from "app/ui/notices.js";
import { Paged } from "app/ui/paged.js";
import { controls, Table, text } from "app/ui/table.js";

const LIST_EVERY_MS = 10_000;
const COLUMNS = [
  text("Schedule", ({ name, kind }) => name || KINDS[kind]),
  text(
    "Scenario",
    (schedule) => scenarioTitle(schedule.scenario_name, schedule.scenario_id),
    (title, schedule) => html`<a href=${link(["scenarios", schedule.scenario_id])}>${title}</a>`,
  ),
  text(
    "When",
    ({ cron }) => cron,
    (cron, { timezone }) => html`<code>${cron}</code> ${timezone}`,
  ),
  text(
    "Horizon",
    ({ history_days: back, horizon_days: ahead }) =>
      dotted(back != null && `${exact(back)} days back`, ahead && `${exact(ahead)} days ahead`) ||
      "The scenario's own",
  ),
  text(
    "Next run, UTC",
    (schedule) => schedule.next_run_at,
    (moment, { paused }) => (paused ? html`<${Badge} tone="warning">Paused<//>` : fullMoment(moment)),
  ),
  text(
    "Runs",
    (schedule) => schedule.last_job_id,
    (last, { id }) =>
      last
        ? html`<a href=${link(["jobs", last])}>Latest</a> · <a href=${link(["jobs"], { schedule_id: id })}>All</a>`
        : "None yet",
  ),
];

export function SchedulesPage() {
  const action = useAction();
  const none = html`
    <${Empty} title="No schedules yet">Open <a href=${link(["scenarios"])}>a scenario</a> and choose Schedule.<//>`;
  const columns = (reload) => [
    ...COLUMNS,
    controls(
      "Actions",
      (schedule) => html`<${Controls} schedule=${schedule} action=${action} reload=${reload} />`,
    ),
  ];
  return html`
    <${PageHeader} title="Schedules" summary="Replans that run by themselves, each from the last good plan." />
    <${Problem} error=${action.error} />
    <${Card} title="All schedules">
      <${Paged} address="schedules" everyMs=${LIST_EVERY_MS} empty=${none}>
        ${(items, reload) => html`<${Table} label="Schedules" columns=${columns(reload)} rows=${items} />`}
      <//>
    <//>`;
}

function Controls({ schedule: { id, paused }, action, reload }) {
  const address = path`schedules/${id}`;
  const runNow = async () => go(["jobs", (await post(`${address}/run`)).id]);
  const toggle = () => post(`${address}/${paused ? "resume" : "pause"}`).then(reload);
  const discard = () => confirm("Delete this schedule? Its jobs are kept.") && remove(address).then(reload);
  return html`
    <div class="actions">
      <${WriteButton} onClick=${() => action.run(runNow)}>Run now<//>
      <${WriteButton} onClick=${() => action.run(toggle)}>${paused ? "Resume" : "Pause"}<//>
      <${WriteButton} onClick=${() => action.run(discard)}>Delete<//>
    </div>`;
}

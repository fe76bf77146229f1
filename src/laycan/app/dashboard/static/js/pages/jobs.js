import { fullMoment, sentence } from "app/format.js";
import { html } from "app/html.js";
import { scenarioTitle } from "app/pages/scenarios.js";
import { jobTitle, KINDS, proofOf } from "app/plan/results.js";
import { link, setQuery } from "app/router.js";
import { Options } from "app/ui/controls.js";
import { Card, PageHeader } from "app/ui/layout.js";
import { Badge, Empty } from "app/ui/notices.js";
import { Paged } from "app/ui/paged.js";
import { figure, Table, text } from "app/ui/table.js";

const LIST_EVERY_MS = 2000;
const STATUS_TONES = {
  queued: "plain",
  running: "info",
  succeeded: "good",
  failed: "danger",
  cancelled: "warning",
};
const STATUSES = Object.keys(STATUS_TONES).map((status) => [status, sentence(status)]);

export const JobStatus = ({ job }) => html`
  <span class="badges">
    ${
      (job.status !== "succeeded" || job.feasible !== false) &&
      html`<${Badge} tone=${STATUS_TONES[job.status]}>${sentence(job.status)}<//>`
    }
    ${job.feasible === false && html`<${Badge} tone="danger">Infeasible<//>`}
  </span>`;

export function JobList({ query }) {
  const columns = [
    text("Job", jobTitle, (title, { id }) => html`<a href=${link(["jobs", id])}>${title}</a>`),
    !query.scenario_id &&
      text(
        "Scenario",
        (job) => scenarioTitle(job.scenario_name, job.scenario_id),
        (title, job) => html`<a href=${link(["scenarios", job.scenario_id])}>${title}</a>`,
      ),
    text(
      "Status",
      (job) => job.status,
      (_, job) => html`<${JobStatus} job=${job} />`,
    ),
    text("Method", (job) => job.options.method),
    figure("Version", (job) => job.scenario_version),
    figure("Profit", (job) => job.best_profit),
    text("Proof", proofOf),
    figure("Submitted, UTC", (job) => Date.parse(job.created_at), fullMoment),
  ];
  const none =
    query.status || query.kind
      ? html`<${Empty} title="No job matches">Try another status or kind.<//>`
      : html`<${Empty} title="No jobs yet">A plan or comparison started from a scenario is listed here.<//>`;
  return html`
    <${Paged} key=${JSON.stringify(query)} address="jobs" query=${query} everyMs=${LIST_EVERY_MS} empty=${none}>
      ${(items) => html`<${Table} label="Jobs" columns=${columns} rows=${items} />`}
    <//>`;
}

const Filter = ({ name, choices, query }) => html`
  <select aria-label=${sentence(name)} value=${query[name] ?? ""}
    onChange=${(event) => setQuery({ [name]: event.target.value })}>
    <option value="">Any ${name}</option>
    <${Options} choices=${choices} />
  </select>`;

export function JobsPage({ query }) {
  const { status, kind, schedule_id } = query;
  const filters = html`
    ${schedule_id && html`<a href=${link(["jobs"])}>Show all jobs</a>`}
    <${Filter} name="status" choices=${STATUSES} query=${query} />
    <${Filter} name="kind" choices=${Object.entries(KINDS)} query=${query} />`;
  return html`
    <${PageHeader} title="Jobs" summary="Every plan, comparison and assessment, newest first." />
    <${Card} title=${schedule_id ? "Runs of one schedule" : "All jobs"} actions=${filters}>
      <${JobList} query=${{ status, kind, schedule_id }} />
    <//>`;
}

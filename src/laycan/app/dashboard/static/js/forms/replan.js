import { DocumentFields } from "app/edit/fields.js";
import { narrowed } from "app/edit/schema.js";
import { withNewPorts } from "app/edit/targets.js";
import { useDraft } from "app/edit/use-draft.js";
import { MoreOptions, ReplanOptions, startJob, TimeLimit } from "app/forms/search-options.js";
import { html } from "app/html.js";
import { Field, Form } from "app/ui/controls.js";

/** Now, where that lies in what is left of the horizon; else the start of what is left. In UTC, to the minute. */
export function likelyAsOf(job, { horizon: { from, to } }) {
  const earliest = Math.max(from, job?.as_of ? Date.parse(job.as_of) : from);
  const moment = Date.now() > earliest && Date.now() < to ? Date.now() : earliest;
  return new Date(Math.ceil(moment / 60_000) * 60_000).toISOString().slice(0, 16);
}

export const AsOfField = ({ job, catalogue }) => html`
  <${Field} label="As of, UTC" name="as_of" type="datetime-local" required defaultValue=${likelyAsOf(job, catalogue)}
    hint="What started earlier stays as it was" />`;

export const startFrom = (baseline, asOf, request) =>
  startJob({
    scenario_id: baseline.scenario_id,
    baseline_job_id: baseline.id,
    as_of: `${asOf}:00Z`,
    ...request,
  });

export function ReplanForm({ job, catalogue, shapeOf }) {
  const offered = ["delays", "positions", catalogue.storages.size > 0 && "readings"];
  const now = { at: `${likelyAsOf(job, catalogue)}Z` };
  const shape = narrowed(shapeOf("Actuals"), (name) => offered.includes(name));
  const reports = useDraft(shape, catalogue, { delays: now, readings: now });
  const start = ({ as_of: asOf, ...options }) =>
    reports.submit("actuals", async (actuals, newPorts) => {
      await withNewPorts(job.scenario_id, newPorts);
      await startFrom(job, asOf, { kind: "plan", options, ...(Object.keys(actuals).length && { actuals }) });
    });
  return html`
    <${Form} submit="Start replan" onSubmit=${start}>
      <p class="quiet">Add what has happened, if anything. The scenario's latest version is planned from this plan.</p>
      <${DocumentFields} ...${reports.fields} />
      <div class="fields">
        <${AsOfField} job=${job} catalogue=${catalogue} />
        <${TimeLimit} />
        <${ReplanOptions} />
      </div>
      <${MoreOptions} />
    <//>`;
}

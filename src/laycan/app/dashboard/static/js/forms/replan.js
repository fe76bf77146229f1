import { MoreOptions, ReplanOptions, startJob, TimeLimit } from "app/forms/search-options.js";
import { html } from "app/html.js";
import { Field, Form } from "app/ui/controls.js";

/** Now, where that lies in what is left of the horizon; else the start of what is left. */
function likelyAsOf(job, { from, to }) {
  const earliest = job.as_of ? Date.parse(job.as_of) : from;
  return Date.now() > earliest && Date.now() < to ? Date.now() : earliest;
}

export function AsOfField({ job, catalogue }) {
  const minute = Math.ceil(likelyAsOf(job, catalogue.horizon) / 60_000) * 60_000;
  return html`
    <${Field} label="As of, UTC" name="as_of" type="datetime-local" required
      defaultValue=${new Date(minute).toISOString().slice(0, 16)} hint="What started earlier stays as it was" />`;
}

export const startFrom = (baseline, asOf, request) =>
  startJob({
    scenario_id: baseline.scenario_id,
    baseline_job_id: baseline.id,
    as_of: `${asOf}:00Z`,
    ...request,
  });

export function ReplanForm({ job, catalogue }) {
  const start = ({ as_of: asOf, ...options }) => startFrom(job, asOf, { kind: "plan", options });
  return html`
    <${Form} submit="Start replan" onSubmit=${start}>
      <p class="quiet">Plans the scenario's latest version, with this plan as the baseline.</p>
      <div class="fields">
        <${AsOfField} job=${job} catalogue=${catalogue} />
        <${TimeLimit} />
        <${ReplanOptions} />
      </div>
      <${MoreOptions} />
    <//>`;
}

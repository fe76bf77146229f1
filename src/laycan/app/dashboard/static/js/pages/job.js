// One job: its state while it runs, and its result.
import { useMemo } from "preact/hooks";
import { useCanWrite } from "app/access.js";
import { path, post, remove } from "app/api.js";
import { WithShapes } from "app/edit/schema.js";
import { dayAndYear, dotted, duration, fullMoment, HOUR } from "app/format.js";
import { AssessForm } from "app/forms/assess.js";
import { ReplanForm } from "app/forms/replan.js";
import { html } from "app/html.js";
import { useFollowedJob } from "app/pages/follow-job.js";
import { JobStatus } from "app/pages/jobs.js";
import { scenarioTitle } from "app/pages/scenarios.js";
import { Catalogue } from "app/plan/catalogue.js";
import { isActive, jobTitle } from "app/plan/results.js";
import { useAction, useResource } from "app/requests.js";
import { Progress } from "app/result/progress.js";
import { Result } from "app/result/result.js";
import { go, link } from "app/router.js";
import { DialogButton, Downloads, WriteButton } from "app/ui/controls.js";
import { PageHeader } from "app/ui/layout.js";
import { Badge, Loaded, Loading, Notice, Problem } from "app/ui/notices.js";
import { TrialBar, useTrial } from "app/what-if/trial.js";

export function JobPage({ id, tab, query }) {
  const page = useFollowedJob(id);
  const { job, profits, error } = page;
  const { shown, tryMove, ...whatIf } = useTrial(page, query.trial);
  const canWrite = useCanWrite();
  const scenario = useResource(job ? path`jobs/${id}/scenario?legs=false` : null);
  const catalogue = useMemo(
    () => scenario.data && new Catalogue(withCandidate(scenario.data, job)),
    [scenario.data],
  );
  const action = useAction();
  if (!job)
    return error
      ? html`<${Problem} title="This job could not be loaded" error=${error} />`
      : html`<${Loading} />`;
  const trail = {
    title: scenarioTitle(job.scenario_name, job.scenario_id),
    href: link(["scenarios", job.scenario_id]),
  };
  const badges = query.trial
    ? html`<${Badge} tone="info">With a trial<//>`
    : html`<${JobStatus} job=${job} />`;
  const onMove = canWrite && job.kind === "plan" && !isActive(job) ? tryMove : null;
  const view = { job: shown.job, result: shown.result, pageId: id, catalogue, tab, query, onMove };
  return html`
    <${PageHeader} title=${jobTitle(job)} trail=${trail} badges=${badges}
      summary=${summary(job, catalogue)}>
      ${!whatIf.trial && html`<${Actions} job=${job} catalogue=${catalogue} action=${action} />`}
    <//>
    <${Problem} error=${action.error ?? error} />
    ${
      isActive(job)
        ? html`<${Progress} job=${job} profits=${profits} currency=${catalogue?.currency} />`
        : html`<${Ending} job=${job} />`
    }
    ${shown.result && html`<${Loaded} resource=${scenario}>${() => html`<${Result} ...${view} />`}<//>`}
    ${catalogue && html`<${TrialBar} ...${whatIf} catalogue=${catalogue} />`}`;
}

/** An assessed cargo is in the job's plan, but not in its scenario. */
function withCandidate(scenario, { cargo }) {
  return cargo ? { ...scenario, cargoes: [...(scenario.cargoes ?? []), cargo] } : scenario;
}

function summary(job, catalogue) {
  const hours = (Date.parse(job.finished_at) - Date.parse(job.started_at)) / HOUR;
  return dotted(
    catalogue && `${dayAndYear(catalogue.horizon.from)} to ${dayAndYear(catalogue.horizon.to)}`,
    job.as_of && `as of ${fullMoment(job.as_of)} UTC`,
    `scenario version ${job.scenario_version}`,
    `method ${job.options.method}`,
    hours > 0 && `ran for ${duration(hours)}`,
  );
}

function Actions({ job, catalogue, action }) {
  const address = path`jobs/${job.id}`;
  async function discard() {
    if (!confirm("Delete this job and its result?")) return;
    await remove(address);
    go(["jobs"]);
  }
  const stop = () => post(`${address}/cancel`);
  const isBaseline = catalogue && job.has_result && !isActive(job) && job.kind !== "assessment";
  return html`
    ${isBaseline && html`
      <${DialogButton} label="Report and replan">
        ${() => html`<${WithShapes} View=${ReplanForm} job=${job} catalogue=${catalogue} />`}
      <//>`}
    ${isBaseline && html`
      <${DialogButton} label="Assess a cargo" title="Should we take this cargo?" wide>
        ${() => html`<${WithShapes} View=${AssessForm} job=${job} catalogue=${catalogue} />`}
      <//>`}
    ${job.has_result && html`<${Downloads} address="${address}/export" action=${action} />`}
    ${
      isActive(job)
        ? html`<${WriteButton} key="stop" class="primary" aria-busy=${job.cancel_requested}
          onClick=${() => action.run(stop)}>Stop<//>`
        : html`<${WriteButton} key="delete" onClick=${() => action.run(discard)}>Delete<//>`
    }`;
}

function Ending({ job }) {
  if (job.status === "failed") return html`<${Problem} title="The job failed" error=${job.error} />`;
  return (
    job.status === "cancelled" &&
    html`
      <${Notice} title="Stopped early">
        ${job.has_result ? "This is the best that was found until then." : "It had found nothing yet."}
      <//>`
  );
}

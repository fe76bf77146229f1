// The fields that say how to search, shared by every form that starts a job.
import { post } from "app/api.js";
import { html } from "app/html.js";
import { go } from "app/router.js";
import { Field, NumberField } from "app/ui/controls.js";

const METHODS = [
  ["auto", "Auto (recommended)"],
  ["icgr", "ICGR (cargoes and pairs)"],
  ["ga", "Genetic (networks)"],
  ["multi-heuristic-ga", "Multi-heuristic genetic (networks)"],
  ["exact", "Exact (proves the best)"],
];

export const PLAN_OR_COMPARISON = [
  ["plan", "Plan the fleet"],
  ["comparison", "Compare VMI with COA"],
];

export const TimeLimit = () => html`
  <${NumberField} label="Time limit, seconds" name="time_limit_seconds" placeholder="Until it converges" />`;

export const MoreOptions = () => html`
  <details>
    <summary>Search settings</summary>
    <div class="fields">
      <${Field} label="Method" name="method" choices=${METHODS} />
      <${NumberField} label="Threads" name="threads" min="1" step="1" placeholder="1" />
      <${NumberField} label="Seed" name="seed" step="1" placeholder="1" />
      <${NumberField} label="Iterations" name="iterations" min="1" step="1" placeholder="No limit" />
    </div>
  </details>`;

export const ReplanOptions = () => html`
  <${NumberField} label="Freeze, days" name="freeze_days" placeholder="0" hint="Keeps the next days as they are" />
  <${NumberField} label="Price of moving a cargo" name="change_cost" placeholder="0"
    hint="To another vessel; not part of profit" />`;

export async function startJob(request) {
  go(["jobs", (await post("jobs", request)).id]);
}

import { post } from "app/api.js";
import { MoreOptions, PLAN_OR_COMPARISON, ReplanOptions, TimeLimit } from "app/forms/search-options.js";
import { html } from "app/html.js";
import { Field, Form, NumberField } from "app/ui/controls.js";

export function ScheduleForm({ summary, onCreated }) {
  async function create({ name, kind, cron, timezone, horizon_days, history_days, ...options }) {
    const timing = { cron, timezone, horizon_days, history_days };
    onCreated(await post("schedules", { scenario_id: summary.id, name, kind, ...timing, options }));
  }
  return html`
    <${Form} submit="Create schedule" onSubmit=${create}>
      <p class="quiet">Each run takes the scenario's latest version and replans from the last good plan.</p>
      <div class="fields">
        <${Field} label="Name" name="name" placeholder="Nightly replan" />
        <${Field} label="Job" name="kind"
          choices=${PLAN_OR_COMPARISON.slice(0, summary.counts.inventory_pairs ? 2 : 1)} />
        <${Field} label="Cron" name="cron" defaultValue="0 2 * * *" required hint="Minute, hour, day, month, weekday" />
        <${Field} label="Time zone" name="timezone" list="zones"
          defaultValue=${Intl.DateTimeFormat().resolvedOptions().timeZone} />
        <${NumberField} label="Rolling horizon, days" name="horizon_days" placeholder="The scenario's own end" />
        <${NumberField} label="History kept, days" name="history_days" placeholder="All of it"
          hint="Rolls the start forward, so that runs stay quick for years" />
        <${TimeLimit} />
        <${ReplanOptions} />
      </div>
      <datalist id="zones">
        ${Intl.supportedValuesOf("timeZone").map((zone) => html`<option value=${zone} />`)}
      </datalist>
      <${MoreOptions} />
    <//>`;
}

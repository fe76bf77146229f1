import { path, post } from "app/api.js";
import { likelyAsOf } from "app/forms/replan.js";
import { html } from "app/html.js";
import { Field, Form } from "app/ui/controls.js";

export function RollForm({ summary, catalogue, onRolled }) {
  const inUtc = (moment) => moment && `${moment}:00Z`;
  async function roll({ start, end }) {
    onRolled(await post(path`scenarios/${summary.id}/roll`, { start: inUtc(start), end: inUtc(end) }));
  }
  return html`
    <${Form} submit="Roll forward" onSubmit=${roll}>
      <p class="quiet">
        Makes a new version that starts later. Positions, cargo aboard, stock and commitments are carried over from
        the scenario's latest plan. Earlier versions are kept.
      </p>
      <div class="fields">
        <${Field} label="New start, UTC" name="start" type="datetime-local" required
          defaultValue=${likelyAsOf(null, catalogue)} />
        <${Field} label="New end, UTC" name="end" type="datetime-local" hint="Leave it empty to keep the end" />
      </div>
    <//>`;
}

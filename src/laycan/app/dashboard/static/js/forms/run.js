import { useState } from "preact/hooks";
import { useCanWrite } from "app/access.js";
import { MoreOptions, PLAN_OR_COMPARISON, startJob, TimeLimit } from "app/forms/search-options.js";
import { html } from "app/html.js";
import { Field, Form, NumberField } from "app/ui/controls.js";

const TOLERANCES = String.raw`\s*\d+(\.\d+)?(\s*[,;\s]\s*\d+(\.\d+)?)*\s*`;

function armsAt(tolerances) {
  const percents = [...new Set(tolerances.match(/[\d.]+/g).map(Number))];
  return ["molco", "moloo"].flatMap((option) =>
    percents.map((percent) => ({ option, tolerance_percent: percent })),
  );
}

/** Starts a plan or, where the scenario has inventory pairs, a comparison. */
export function RunForm({ summary }) {
  const [chosen, setKind] = useState("plan");
  const hasPairs = summary.counts.inventory_pairs > 0;
  const kind = hasPairs ? chosen : "plan";
  const start = ({ tolerances, by_pair: byPair, ...options }) =>
    startJob({
      kind,
      scenario_id: summary.id,
      options: { ...options, by_pair: byPair || undefined, arms: tolerances && armsAt(tolerances) },
    });
  return html`
    <${Form} submit="Start ${kind}" onSubmit=${start} disabled=${!useCanWrite()}>
      <div class="fields">
        ${hasPairs && html`
          <${Field} label="Job" choices=${PLAN_OR_COMPARISON} value=${kind} onChange=${(event) => setKind(event.target.value)} />`}
        <${TimeLimit} />
        ${kind === "comparison" && html`
          <${Field} label="Tolerances, %" name="tolerances" placeholder="10, 20" pattern=${TOLERANCES}
            hint="Each as MOLCO and as MOLOO" />
          <${NumberField} label="Laycan, days" name="laycan_days" placeholder="As wide as stock allows" />
          <${NumberField} label="Samples" name="samples" min="1" step="1" placeholder="None"
            hint="Varied markets, to see how sure the gain is" />`}
      </div>
      ${kind === "comparison" && html`
        <label><input type="checkbox" name="by_pair" /> Each pair alone, to see whom to approach first</label>`}
      <${MoreOptions} />
    <//>`;
}

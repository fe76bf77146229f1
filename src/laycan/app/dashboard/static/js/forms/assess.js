import { DocumentFields } from "app/edit/fields.js";
import { narrowed } from "app/edit/schema.js";
import { withNewPorts } from "app/edit/targets.js";
import { useDraft } from "app/edit/use-draft.js";
import { AsOfField, startFrom } from "app/forms/replan.js";
import { MoreOptions, TimeLimit } from "app/forms/search-options.js";
import { html } from "app/html.js";
import { Form } from "app/ui/controls.js";

const NOT_ON_OFFER = ["kind", "relet_cost", "fixed", "pinned_vessel"];

/** Asks whether the fleet should take one more spot cargo. */
export function AssessForm({ job, catalogue, shapeOf }) {
  const offer = useDraft(
    narrowed(shapeOf("Cargo"), (name) => !NOT_ON_OFFER.includes(name)),
    catalogue,
  );
  const start = ({ as_of: asOf, ...options }) =>
    offer.submit("cargo", async (cargo, newPorts) => {
      await withNewPorts(job.scenario_id, newPorts);
      await startFrom(job, asOf, { kind: "assessment", cargo: { ...cargo, kind: "spot" }, options });
    });
  return html`
    <${Form} submit="Assess" onSubmit=${start}>
      <p class="quiet">Leave the freight empty to find the break-even.</p>
      <${DocumentFields} ...${offer.fields} peers=${[...catalogue.cargoes.values()]} />
      <div class="fields">
        <${AsOfField} job=${job} catalogue=${catalogue} />
        <${TimeLimit} />
      </div>
      <${MoreOptions} />
    <//>`;
}

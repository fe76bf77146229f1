import { AsOfField, startFrom } from "app/forms/replan.js";
import { MoreOptions, TimeLimit } from "app/forms/search-options.js";
import { html } from "app/html.js";
import { Field, Form, NumberField } from "app/ui/controls.js";

/** Asks whether the fleet should take one more spot cargo. */
export function AssessForm({ job, catalogue }) {
  const { unit, currency } = catalogue;
  const ports = [
    ["", "Choose a port"],
    ...[...catalogue.ports.keys()].map((id) => [id, catalogue.portName(id)]),
  ];
  const start = ({ as_of: asOf, time_limit_seconds, method, threads, seed, iterations, from, to, ...cargo }) =>
    startFrom(job, asOf, {
      kind: "assessment",
      cargo: { ...cargo, kind: "spot", load_window: { from, to } },
      options: { time_limit_seconds, method, threads, seed, iterations },
    });
  return html`
    <${Form} submit="Assess" onSubmit=${start}>
      <div class="fields">
        <${Field} label="Cargo id" name="id" required />
        <${NumberField} label="Quantity, ${unit}" name="quantity" required />
        <${Field} label="Load port" name="load_port" choices=${ports} required />
        <${Field} label="Discharge port" name="discharge_port" choices=${ports} required />
        <${Field} label="Laycan from" name="from" type="date" required />
        <${Field} label="Laycan to" name="to" type="date" required />
        <${NumberField} label="Load rate, ${unit} a day" name="load_per_day" placeholder="Takes no time" />
        <${NumberField} label="Discharge rate, ${unit} a day" name="discharge_per_day" placeholder="Takes no time" />
        <${NumberField} label="Freight, ${currency} per ${unit}" name="freight_per_unit"
          placeholder="Find the break-even" />
        <${TimeLimit} />
        <${AsOfField} job=${job} catalogue=${catalogue} />
      </div>
      <${MoreOptions} />
    <//>`;
}

import { amount, dayAndTime, dotted, duration, sentence } from "app/format.js";
import { html } from "app/html.js";
import { Card } from "app/ui/layout.js";
import { figure, prose, Table, text } from "app/ui/table.js";

function size({ amount: value, unit }, catalogue) {
  if (unit === "hours") return duration(value);
  if (unit === "quantity") return catalogue.quantity(value);
  return unit === "m" ? `${amount(value)} m` : amount(value);
}

const place = ({ vessel, port, cargo, storage, pair }, catalogue) =>
  dotted(
    catalogue.vesselName(vessel),
    catalogue.portName(port),
    catalogue.cargoName(cargo),
    catalogue.storageName(storage),
    catalogue.pairName(pair),
  );

export function Violations({ plan, catalogue }) {
  const columns = [
    text("What", ({ kind }) => sentence(kind)),
    text("Where", (violation) => place(violation, catalogue)),
    text("When, UTC", ({ at }) => at && Date.parse(at), dayAndTime),
    {
      ...text(
        "By",
        (violation) => violation.amount,
        (_, violation) => size(violation, catalogue),
      ),
      style: "number",
    },
    prose("Detail", ({ message }) => message),
    figure("Rule", ({ rule }) => rule),
  ];
  const list = (title, note, rows) =>
    rows?.length > 0 &&
    html`<${Card} title=${title} note=${note}><${Table} label=${title} columns=${columns} rows=${rows} /><//>`;
  return html`
    ${list("Violations", "These make the plan infeasible", plan.violations)}
    ${list("Already happened", "Rules broken before the as-of moment, which no plan can mend", plan.past_violations)}`;
}

// The answer to "should we take this cargo?".
import { amount, dotted, hundredths, period, signed } from "app/format.js";
import { html } from "app/html.js";
import { VoyageLink } from "app/result/voyages.js";
import { Card, Figures } from "app/ui/layout.js";
import { Notice } from "app/ui/notices.js";
import { change, figure, prose, Table, text, toneOf } from "app/ui/table.js";

export function Assessment({ result, catalogue }) {
  const name = catalogue.cargoName(result.cargo);
  if (!result.feasible) {
    const title = result.impossible ? `${name} cannot be carried` : `No plan with ${name} was found`;
    return html`<${Notice} tone="warning" title=${title}>${result.reason}<//>`;
  }
  const { currency, unit } = catalogue;
  const cargo = catalogue.cargoes.get(result.cargo);
  const { vessel } = result.vessels[0];
  const { voyages = [] } = result.plan.routes.find((route) => route.vessel === vessel);
  const number = 1 + voyages.findIndex(({ carries }) => carries.includes(result.cargo));
  const figures = [
    {
      title: "Change in fleet profit",
      value: signed(result.profit_change),
      unit: currency,
      tone: toneOf(result.profit_change),
      note: `From ${amount(result.baseline_profit)}`,
    },
    {
      title: "Break-even freight",
      value: amount(result.break_even_freight),
      unit: currency,
      note: "Lump sum, before commission",
    },
    {
      title: "Break-even rate",
      value: hundredths(result.break_even_freight_per_unit),
      unit: `${currency} per ${unit}`,
    },
    number > 0 && {
      title: "TCE of its voyage",
      value: amount(voyages[number - 1].tce_per_day),
      unit: `${currency} a day`,
      note: html`<${VoyageLink} vessel=${vessel} number=${number} />`,
    },
    {
      title: "Best vessel",
      value: catalogue.vesselName(vessel),
      note: "The other tabs show this plan",
    },
  ];
  const columns = [
    text("Vessel", ({ vessel }) => catalogue.vesselName(vessel)),
    change("Change in fleet profit", (choice) => choice.profit_change),
    figure("Break-even freight", (choice) => choice.break_even_freight),
    prose(
      "Cargoes it displaces",
      (choice) => choice.cargoes_dropped.map(catalogue.cargoName).join(", ") || "None",
    ),
  ];
  return html`
    <${Notice} tone=${result.worth_taking ? "good" : "warning"}
      title="${name} is ${result.worth_taking ? "worth taking" : "not worth taking at this freight"}">
      ${
        cargo &&
        dotted(
          catalogue.quantity(cargo.quantity),
          catalogue.trade(cargo),
          `laycan ${period(catalogue.laycan(cargo))} UTC`,
        )
      }
    <//>
    <${Figures} figures=${figures} />
    <${Card} title="Best vessels" note=${currency}>
      <${Table} label="Best vessels" columns=${columns} rows=${result.vessels} />
    <//>`;
}

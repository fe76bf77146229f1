import { amount, compact, counted, dotted, isSome, percent, signed, sum, whole } from "app/format.js";
import { html } from "app/html.js";
import { headlineTce, proofOf } from "app/plan/results.js";
import { Figures } from "app/ui/layout.js";

const totalCost = ({ costs }) => sum(Object.values(costs), (cost) => cost);

// Longer figures than this do not fit a tile; the profit and loss table has them in full.
export const tileAmount = (value) => (Math.abs(value) >= 1e10 ? compact(value) : amount(value));

function profitNote({ changes, solver, revenue, end_value: endValue }, costs) {
  const known = dotted(
    changes && `${signed(changes.profit_change)} on the baseline`,
    solver && proofOf(solver),
  );
  if (known) return known;
  if (endValue) return `With ${signed(endValue)} for end positions`;
  return revenue > 0
    ? `${compact(revenue)} freight − ${compact(costs)} costs`
    : "Costs only: no freight is earned";
}

function cargoFigure({ unserved }, { cargoes }) {
  const relet = unserved.filter((cargo) => cargo.relet).length;
  const left = unserved.length - relet;
  return {
    title: "Cargoes carried",
    value: whole(cargoes.size - unserved.length),
    unit: `of ${whole(cargoes.size)}`,
    note: dotted(relet && `${relet} relet`, left && `${left} not taken`) || "None left behind",
  };
}

export function Headline({ plan, catalogue }) {
  const { currency, unit } = catalogue;
  const { fleet } = plan;
  const shortage = sum(plan.inventory, (inventory) => inventory.shortage ?? 0);
  const overflow = sum(plan.inventory, (inventory) => inventory.overflow ?? 0);
  const { relet, shortage: shortageCost, overflow: overflowCost } = plan.costs;
  const working = plan.routes.filter(({ calls }) => calls.some((call) => call.operations.length)).length;
  const employed = `${working} of ${counted(plan.routes.length, "vessel")} employed`;
  const calls = sum(plan.routes, (route) => route.calls.length);
  const figures = [
    {
      title: "Profit",
      value: tileAmount(plan.profit),
      unit: currency,
      note: profitNote(plan, totalCost(plan)),
    },
    plan.revenue > 0
      ? {
          title: "Fleet TCE",
          value: tileAmount(headlineTce(fleet)),
          unit: `${currency} a day`,
          note: employed,
        }
      : {
          title: "Cost of the fleet",
          value: tileAmount(totalCost(plan) - sum([relet, shortageCost, overflowCost], (cost) => cost ?? 0)),
          unit: currency,
          note: employed,
        },
    {
      title: "Utilisation",
      value: percent(fleet.utilisation_percent),
      note: `${whole(fleet.laden_days)} days laden · ${whole(fleet.ballast_days)} in ballast`,
    },
    catalogue.cargoes.size > 0 && cargoFigure(plan, catalogue),
    {
      title: "Delivered",
      value: tileAmount(fleet.quantity_delivered),
      unit,
      note: counted(calls, "port call"),
    },
    isSome(shortage) && {
      title: "Demand lost",
      value: tileAmount(shortage),
      unit,
      tone: "loss",
      note: `Costs ${catalogue.money(shortageCost)}`,
    },
    isSome(overflow) && {
      title: "Production lost",
      value: tileAmount(overflow),
      unit,
      tone: "loss",
      note: `Costs ${catalogue.money(overflowCost)}`,
    },
    fleet.co2_tonnes != null && {
      title: "CO₂",
      value: amount(fleet.co2_tonnes),
      unit: "t",
      note: `${amount(fleet.fuel_tonnes)} t of fuel`,
    },
  ];
  return html`<${Figures} figures=${figures} />`;
}

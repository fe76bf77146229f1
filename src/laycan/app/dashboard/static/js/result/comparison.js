// VMI beside the COA arms.
import { useMemo } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { colour, valueAxis } from "app/charts/theme.js";
import { amount, compact, counted, NONE, percent, signed } from "app/format.js";
import { html } from "app/html.js";
import { armsOf } from "app/plan/results.js";
import { tileAmount } from "app/result/headline.js";
import { Card, Figures, Legend } from "app/ui/layout.js";
import { Badge, Notice } from "app/ui/notices.js";
import { change, figure, Table, text } from "app/ui/table.js";

// An arm has no plan where no COA can be derived, or where its search has not come yet.
const lack = (plan) => (plan ? "Infeasible" : "No plan");

export function Comparison({ result, catalogue, href }) {
  const arms = useMemo(() => armsOf(result), [result]);
  const remarked = arms.filter((arm) => arm.reason);
  const option = useMemo(() => profitOption(arms), [arms]);
  return html`
    <${Figures} figures=${arms.map((arm) => armFigure(arm, catalogue))} />
    ${remarked.length > 0 && html`
      <${Notice} tone="warning" title="About these arms">
        ${remarked.map(({ title, reason }) => html`<p><b>${title}:</b> ${reason}</p>`)}
      <//>`}
    <div class="columns">
      <${Card} title="Profit by contract form" note=${catalogue.currency}
        actions=${html`<${Legend} entries=${{ laden: "VMI", ballast: "COA" }} />`}>
        <${Chart} option=${option} height=${arms.length * 40 + 44} label="Profit of VMI and of each COA arm" />
      <//>
      <${Card} title="Moved for each pair" note="Quantity and parcels">
        <${Table} label="Quantity moved" columns=${pairColumns(arms, catalogue)}
          rows=${arms.filter((arm) => arm.feasible)} />
      <//>
    </div>
    <${Card} title="Where VMI's gain comes from" note=${catalogue.currency}>
      <${Table} label="Arms" columns=${gainColumns(href)} rows=${arms} />
      <footer class="quiet">
        Under VMI the owner chooses when to lift and how much. Under a COA liftings have laycans, and
        their size may vary within the tolerance at the charterer's option (MOLCO) or the owner's (MOLOO).
      </footer>
    <//>`;
}

function armFigure({ id, title, feasible, plan, profit, gain, loss_percent: loss }, { currency }) {
  if (!feasible) return { title, value: lack(plan), tone: plan ? "loss" : "quiet" };
  const below =
    gain == null ? "" : `${signed(-gain)}${loss == null ? "" : ` (${percent(loss)})`} against VMI`;
  return {
    title,
    value: tileAmount(profit),
    unit: currency,
    note: id === "vmi" ? "The owner manages the stock" : below,
  };
}

const gainColumns = (href) => [
  text(
    "Arm",
    (arm) => arm.title,
    (title, { id, plan, feasible }) => html`
      ${plan ? html`<a href=${href("overview", { arm: id })}>${title}</a>` : title}${" "}
      ${!feasible && html`<${Badge} tone="warning">${lack(plan)}<//>`}`,
  ),
  figure("Profit", (arm) => arm.profit),
  change("VMI's gain", (arm) => arm.gain),
  figure("Share of VMI's profit", (arm) => arm.loss_percent, percent),
  change("Spot freight", (arm) => arm.gain_split?.spot_freight),
  change("Contract freight", (arm) => arm.gain_split?.contract_freight),
  change("Pair freight", (arm) => arm.gain_split?.pair_freight),
  change("Costs saved", (arm) => arm.gain_split?.costs),
];

function pairColumns([vmi], catalogue) {
  const columns = vmi.pairs.map(({ pair }) => {
    const moved = (arm) => arm.pairs.find((movement) => movement.pair === pair);
    const show = (quantity, arm) =>
      quantity == null
        ? NONE
        : html`${catalogue.quantity(quantity)} <span class="quiet">in ${counted(moved(arm).parcels, "parcel")}</span>`;
    return { ...text(catalogue.pairName(pair), (arm) => moved(arm)?.quantity, show), style: "number" };
  });
  return [text("Arm", (arm) => arm.title), ...columns];
}

function profitOption(arms) {
  const bar = ({ id, feasible, plan, profit }) => ({
    value: feasible ? profit : 0,
    itemStyle: { color: colour(id === "vmi" ? "laden" : "ballast"), borderRadius: 2 },
    label: { formatter: () => (feasible ? amount(profit) : lack(plan)) },
  });
  return {
    grid: { left: 110, right: 96, top: 10, bottom: 32 },
    xAxis: valueAxis(compact, { splitNumber: 4 }),
    yAxis: valueAxis(null, {
      type: "category",
      inverse: true,
      splitLine: { show: false },
      data: arms.map((arm) => arm.title),
    }),
    series: {
      type: "bar",
      silent: true,
      barWidth: 20,
      label: { show: true, position: "right", color: colour("ink") },
      data: arms.map(bar),
    },
  };
}

// VMI beside the COA arms.
import { useMemo } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { colour, valueAxis } from "app/charts/theme.js";
import { amount, compact, counted, NONE, percent, signed } from "app/format.js";
import { html } from "app/html.js";
import { armsOf } from "app/plan/results.js";
import { tileAmount } from "app/result/headline.js";
import { lack, LikeForLike } from "app/result/like-for-like.js";
import { Card, Figures, Legend } from "app/ui/layout.js";
import { Badge, Notice } from "app/ui/notices.js";
import { change, figure, Table, text } from "app/ui/table.js";

export function Comparison({ result, catalogue, href }) {
  const arms = useMemo(() => armsOf(result), [result]);
  const contracts = arms.filter((arm) => arm.option);
  const free = arms.filter(({ id }) => id !== "like-for-like");
  const option = useMemo(() => profitOption(arms), [arms]);
  // A result stored by the first release has no like-for-like figures.
  const isLikeForLike = contracts.some((arm) => arm.like_for_like_gain != null);
  return html`
    ${isLikeForLike && html`<${LikeForLike} arms=${contracts} catalogue=${catalogue} />`}
    <${Remarks} arms=${contracts} />
    <h2>Profit, with VMI free to move more</h2>
    <${Figures} figures=${free.map((arm) => armFigure(arm, catalogue))} />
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
      <${Table} label="Arms" columns=${gainColumns(arms, catalogue, href)} rows=${arms} />
      <footer class="quiet">
        Under VMI the owner chooses when to lift and how much. Under a COA liftings have laycans, and
        their size may vary within the tolerance at the charterer's option (MOLCO) or the owner's (MOLOO).
      </footer>
    <//>`;
}

/** Each remark once, after the arms that it is about. */
function Remarks({ arms }) {
  const remarksOf = ({ reason, notes }) => [reason, ...(notes ?? [])].filter(Boolean);
  const about = (remark) => arms.filter((arm) => remarksOf(arm).includes(remark)).map((arm) => arm.title);
  const remarks = [...new Set(arms.flatMap(remarksOf))];
  return (
    remarks.length > 0 &&
    html`
      <${Notice} tone=${arms.some((arm) => arm.reason) ? "warning" : "info"} title="About these arms">
        ${remarks.map((remark) => html`<p><b>${about(remark).join(", ")}:</b> ${remark}</p>`)}
      <//>`
  );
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

const GAIN_PARTS = {
  spot_freight: "Spot freight",
  contract_freight: "Contract freight",
  pair_freight: "Pair freight",
  network_sales: "Network deliveries",
  end_value: "End positions",
  costs: "Costs saved",
};

const gainColumns = (arms, { unit }, href) => [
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
  change("Like for like", (arm) => arm.like_for_like_gain),
  figure(`Moved beyond the COA, ${unit}`, (arm) => arm.extra_quantity),
  ...Object.entries(GAIN_PARTS)
    .filter(([part]) => arms.some((arm) => arm.gain_split?.[part]))
    .map(([part, title]) => change(title, (arm) => arm.gain_split?.[part])),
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
  const bar = ({ option, feasible, plan, profit }) => ({
    value: feasible ? profit : 0,
    itemStyle: { color: colour(option ? "ballast" : "laden"), borderRadius: 2 },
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

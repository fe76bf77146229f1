// What VMI is worth on the same quantities: the gain and its rebate, whom to approach first, and how sure it is.
import { hundredths, NONE, signed, whole } from "app/format.js";
import { html } from "app/html.js";
import { Card, Figures } from "app/ui/layout.js";
import { Empty } from "app/ui/notices.js";
import { change, figure, Table, text, toneOf } from "app/ui/table.js";

// An arm has no plan where no COA can be derived, or where its search has not come yet.
export const lack = (plan) => (plan ? "Infeasible" : "No plan");

const rebate = (perUnit, { currency, unit }) => `${hundredths(perUnit)} ${currency} per ${unit}`;

export function LikeForLike({ arms, catalogue }) {
  const figures = arms.map(({ title, feasible, plan, like_for_like_gain: gain, ...arm }) => ({
    title: `Against ${title}`,
    ...(gain == null
      ? { value: feasible ? NONE : lack(plan), tone: "quiet" }
      : {
          value: signed(gain),
          unit: catalogue.currency,
          tone: toneOf(gain),
          note: `Pays for a rebate of ${rebate(arm.break_even_rebate_per_unit, catalogue)}`,
        }),
  }));
  return html`
    <h2>VMI's gain like for like, moving the same quantities as the COA</h2>
    <${Figures} figures=${figures} />
    <div class="columns">
      <${Customers} arms=${arms.filter((arm) => arm.by_pair?.length)} catalogue=${catalogue} />
      <${Certainty} arms=${arms.filter((arm) => arm.spread)} catalogue=${catalogue} />
    </div>`;
}

function Customers({ arms, catalogue }) {
  const gainIn = (arm, { pair }) => arm.by_pair.find((other) => other.pair === pair);
  const column = (arm) => ({
    ...text(
      arm.title,
      (row) => gainIn(arm, row)?.like_for_like_gain,
      (gain, row) => html`
        <span class=${toneOf(gain)}>${signed(gain)}</span>
        <div class="quiet">${rebate(gainIn(arm, row)?.break_even_rebate_per_unit, catalogue)}</div>`,
    ),
    style: "number",
  });
  const columns = [text("Pair", ({ pair }) => catalogue.pairName(pair)), ...arms.map(column)];
  return html`
    <${Card} title="Whom to approach first" note="Gain and rebate if that pair alone goes over to VMI">
      ${
        arms.length
          ? html`<${Table} label="Gain by pair" columns=${columns} rows=${arms[0].by_pair} />`
          : html`<${Empty} title="Not worked out">Tick “Each pair alone” when you start a comparison.<//>`
      }
    <//>`;
}

function Certainty({ arms, catalogue }) {
  const columns = [
    text("Against", (arm) => arm.title),
    change("Low", (arm) => arm.spread.low),
    change("Median", (arm) => arm.spread.median),
    change("High", (arm) => arm.spread.high),
    figure(
      "Feasible samples",
      ({ spread }) => `${whole(spread.feasible)} of ${whole(spread.samples)}`,
      String,
    ),
  ];
  return html`
    <${Card} title="How sure it is" note=${catalogue.currency}>
      ${
        arms.length
          ? html`
            <${Table} label="Spread of the gain" columns=${columns} rows=${arms} />
            <footer class="quiet">
              The 10th, 50th and 90th percentile of the gain, over varied spot markets and ends of the horizon.
            </footer>`
          : html`<${Empty} title="One market and one horizon">Give “Samples” to see how far the gain moves with them.<//>`
      }
    <//>`;
}

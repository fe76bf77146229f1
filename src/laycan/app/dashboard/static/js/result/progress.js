import { useMemo } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { colour, valueAxis } from "app/charts/theme.js";
import { amount, compact, signed, whole } from "app/format.js";
import { html } from "app/html.js";
import { proofOf } from "app/plan/results.js";

function stage(job) {
  if (job.cancel_requested) return "Stopping";
  if (job.status === "queued") return "Waiting for a worker";
  return job.has_result || job.progress > 0 ? "Searching" : "Preparing the search";
}

/** Around a profit that has not moved yet, the axis would run down to zero and hide the first gains. */
function rangeOf(profits) {
  const best = profits.at(-1)?.[1];
  const margin = Math.abs(best) / 100 || 1;
  return (
    profits.every(([, profit]) => profit === best) && {
      min: best - margin,
      max: best + margin,
      interval: margin,
    }
  );
}

const profitOption = (profits) => ({
  grid: { left: 64, right: 24, top: 12, bottom: 26 },
  xAxis: valueAxis((seconds) => `${compact(seconds)} s`, { splitLine: { show: false }, minInterval: 1 }),
  yAxis: valueAxis(compact, { scale: true, splitNumber: 2, ...rangeOf(profits) }),
  series: { type: "line", step: "end", data: profits, showSymbol: false, color: colour("good") },
});

/** A queued or running job: how far it is, and how its best profit has risen while this page was open. */
export function Progress({ job, profits, currency }) {
  const option = useMemo(() => profitOption(profits), [profits]);
  const gain = profits.length ? profits.at(-1)[1] - profits[0][1] : 0;
  return html`
    <section class="card progress" aria-label="Progress">
      <div>
        <p><strong role="status">${stage(job)}</strong> <span class="quiet">${whole(job.progress * 100)}%</span></p>
        <progress value=${job.progress} aria-label="Share of the search done" />
        ${job.best_profit != null && html`
          <p class="figure"><data>${amount(job.best_profit)}</data> <small>${currency}</small></p>
          <p class="quiet">
            Best profit so far${gain > 0 && html`, <span class="gain">${signed(gain)}</span> while you watched`}
          </p>
          <p class="quiet">${proofOf(job)}</p>`}
      </div>
      ${
        profits.length > 0
          ? html`<${Chart} option=${option} height=${120} label="Best profit against time" />`
          : html`
            <p class="quiet">
              The first search after installing takes longer to start, as it is compiled once.
              You can leave this page; the job goes on.
            </p>`
      }
    </section>`;
}

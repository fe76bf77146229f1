import { useMemo } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { colour, valueAxis } from "app/charts/theme.js";
import { history, timeAxis } from "app/charts/time-axis.js";
import { tooltip } from "app/charts/tooltip.js";
import { compact, fullMoment, signed } from "app/format.js";
import { html } from "app/html.js";

// A maximum this many times the highest level stands for "no limit", and would flatten the curve.
const REMOTE_LIMIT = 10;
const FORECAST_HEADROOM = 4;

function limitLines({ min, max }, highest) {
  const limits = max > REMOTE_LIMIT * highest && highest > 0 ? [min] : [min, max];
  return {
    type: "line",
    silent: true,
    symbol: "none",
    // Unseen points, so that the axis makes room for the limits.
    data: limits.map((limit) => [null, limit]),
    markLine: {
      silent: true,
      symbol: "none",
      precision: 6,
      lineStyle: { color: colour("danger"), type: [4, 3] },
      label: {
        position: "end",
        color: colour("danger"),
        fontSize: 11,
        formatter: ({ dataIndex }) => (dataIndex ? "max" : "min"),
      },
      data: limits.map((limit) => ({ yAxis: limit })),
    },
  };
}

/** Where the level has to lie at the end: a mark at each limit that is given. */
function endLimits({ end_min: least, end_max: most }, end) {
  const mark = (level, symbolRotate) => ({ value: [end, level], symbolRotate });
  return {
    type: "scatter",
    silent: true,
    tooltip: { show: false },
    clip: false,
    symbol: "triangle",
    color: colour("laycan"),
    data: [least != null && mark(least, 0), most != null && mark(most, 180)].filter(Boolean),
  };
}

export const ratesVary = ({ rates = [] }) =>
  rates.some(({ rate_per_day: rate }) => rate !== rates[0].rate_per_day);

/** The forecast, as steps on an axis of its own that keeps them to the foot of the chart. */
function forecast({ rates }, end) {
  const steps = rates.map(({ at, rate_per_day: rate }) => [Date.parse(at), Math.abs(rate)]);
  return {
    type: "line",
    step: "end",
    yAxisIndex: 1,
    silent: true,
    symbolSize: 0,
    label: {
      show: true,
      position: [2, 3],
      color: colour("warning"),
      fontSize: 10,
      formatter: ({ value, dataIndex }) => (dataIndex < steps.length ? compact(value[1]) : ""),
    },
    labelLayout: { hideOverlap: true },
    color: colour("discharge"),
    lineStyle: { width: 1.5 },
    data: [...steps, [end, steps.at(-1)[1]]],
  };
}

function levelAt(levels, moment) {
  const index = Math.max(
    levels.findLastIndex(([at]) => at <= moment),
    0,
  );
  const [[from, first], [to, last] = []] = levels.slice(index);
  return to > from ? first + ((last - first) * (moment - from)) / (to - from) : first;
}

function stockOption(inventory, asOf, catalogue) {
  const storage = catalogue.storages.get(inventory.storage);
  const rateAt = (moment) => inventory.rates?.findLast(({ at }) => Date.parse(at) <= moment)?.rate_per_day;
  const levels = inventory.levels.map(({ at, level }) => [Date.parse(at), level]);
  const levelAxis = valueAxis(compact, { splitNumber: 3, max: ({ max }) => 1.08 * max || 1 });
  return {
    grid: { left: 52, right: 38, top: 12, bottom: 26 },
    xAxis: timeAxis(catalogue.horizon, { mostTicks: 6, lines: false }),
    yAxis: [
      { ...levelAxis, axisLabel: { ...levelAxis.axisLabel, showMaxLabel: false } },
      { show: false, min: 0, max: ({ max }) => FORECAST_HEADROOM * max },
    ],
    tooltip: {
      trigger: "axis",
      axisPointer: { axis: "x", snap: true },
      formatter: ([{ value }]) =>
        tooltip(catalogue.storageName(inventory.storage), {
          UTC: fullMoment(value[0]),
          Stock: catalogue.quantity(levelAt(levels, value[0])),
          "A day": ratesVary(inventory) && signed(rateAt(value[0])),
        }),
    },
    series: [
      {
        type: "line",
        data: levels,
        showSymbol: false,
        color: colour("laden"),
        areaStyle: { opacity: 0.08 },
        ...history(catalogue.horizon, Date.parse(asOf)),
      },
      limitLines(storage, inventory.highest),
      endLimits(storage, catalogue.horizon.to),
      ...(ratesVary(inventory) ? [forecast(inventory, catalogue.horizon.to)] : []),
    ],
  };
}

export function StockCurve({ inventory, asOf, catalogue, height }) {
  const option = useMemo(() => stockOption(inventory, asOf, catalogue), [inventory, catalogue]);
  return html`
    <${Chart} option=${option} height=${height} label="Stock at ${catalogue.storageName(inventory.storage)}" />`;
}

import { useMemo } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { colour, valueAxis } from "app/charts/theme.js";
import { history, timeAxis } from "app/charts/time-axis.js";
import { tooltip } from "app/charts/tooltip.js";
import { compact, fullMoment } from "app/format.js";
import { html } from "app/html.js";

// A maximum this many times the highest level stands for "no limit", and would flatten the curve.
const REMOTE_LIMIT = 10;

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

function stockOption(inventory, asOf, catalogue) {
  const levels = inventory.levels.map(({ at, level }) => [Date.parse(at), level]);
  const levelAxis = valueAxis(compact, { splitNumber: 3, max: ({ max }) => 1.08 * max || 1 });
  return {
    grid: { left: 52, right: 38, top: 12, bottom: 26 },
    xAxis: timeAxis(catalogue.horizon, { mostTicks: 6, lines: false }),
    yAxis: { ...levelAxis, axisLabel: { ...levelAxis.axisLabel, showMaxLabel: false } },
    tooltip: {
      trigger: "axis",
      axisPointer: { axis: "x", snap: true },
      formatter: ([{ value }]) =>
        tooltip(catalogue.storageName(inventory.storage), {
          UTC: fullMoment(value[0]),
          Stock: catalogue.quantity(value[1]),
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
      limitLines(catalogue.storages.get(inventory.storage), inventory.highest),
    ],
  };
}

export function StockCurve({ inventory, asOf, catalogue, height }) {
  const option = useMemo(() => stockOption(inventory, asOf, catalogue), [inventory, catalogue]);
  return html`
    <${Chart} option=${option} height=${height} label="Stock at ${catalogue.storageName(inventory.storage)}" />`;
}

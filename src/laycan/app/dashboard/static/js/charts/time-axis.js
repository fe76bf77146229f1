import { colour, valueAxis } from "app/charts/theme.js";
import { day, DAY, dayAndTime, dayAndYear, HOUR } from "app/format.js";

const WEEK = 7 * DAY;
const STEPS = [
  HOUR,
  3 * HOUR,
  6 * HOUR,
  12 * HOUR,
  DAY,
  2 * DAY,
  4 * DAY,
  WEEK,
  2 * WEEK,
  3 * WEEK,
  4 * WEEK,
];
const A_MONDAY = Date.UTC(1970, 0, 5);

/** Evenly spaced moments, on Mondays where they are weeks apart. ECharts' own restart at each month. */
function ticks({ from, to }, most) {
  const least = (to - from) / most;
  const step = STEPS.find((size) => size >= least) ?? Math.ceil(least / WEEK) * WEEK;
  const first = A_MONDAY + Math.ceil((from - A_MONDAY) / step) * step;
  return Array.from({ length: Math.floor((to - first) / step) + 1 }, (_, index) => first + index * step);
}

export function timeAxis(span, { mostTicks, labels = true, lines = true, position = "bottom" }) {
  const customValues = ticks(span, mostTicks);
  const date = span.to - span.from > 365 * DAY ? dayAndYear : day;
  const axis = valueAxis((moment) => (moment % DAY ? dayAndTime : date)(moment));
  return {
    ...axis,
    min: span.from,
    max: span.to,
    position,
    axisTick: { show: false, customValues },
    axisLabel: { ...axis.axisLabel, show: labels, customValues },
    splitLine: { ...axis.splitLine, show: lines },
  };
}

/** For a series: the as-of line, with what lies before it shaded. */
export function history({ from, to }, asOf) {
  if (!(asOf > from)) return {};
  const past = [{ xAxis: from }, { xAxis: Math.min(asOf, to) }];
  return {
    markArea: { silent: true, itemStyle: { color: colour("history") }, data: [past] },
    markLine: {
      silent: true,
      symbol: "none",
      label: { show: false },
      lineStyle: { color: colour("ink"), width: 1.5, type: "solid" },
      data: [{ xAxis: asOf }],
    },
  };
}

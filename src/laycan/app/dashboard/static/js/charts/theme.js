// Charts take their colours from the style sheet, so a legend and its chart cannot drift apart.
import { day, dayAndTime, DAY } from "app/format.js";

const rootStyle = getComputedStyle(document.documentElement);
const colours = new Map();

export function colour(name) {
  if (!colours.has(name)) colours.set(name, rootStyle.getPropertyValue(`--${name}`).trim());
  return colours.get(name);
}

export const FONT = "Inter, system-ui, sans-serif";

const axis = (formatter) => ({
  axisLine: { show: false },
  axisTick: { show: false },
  axisLabel: { color: colour("quiet"), fontSize: 11, hideOverlap: true, formatter },
  splitLine: { show: true, lineStyle: { color: colour("grid") } },
});

export const valueAxis = (formatter, more) => ({ type: "value", ...axis(formatter), ...more });

export const timeAxis = ({ from, to }, more) => ({
  type: "time",
  min: from,
  max: to,
  ...axis((moment) => (moment % DAY ? dayAndTime(moment) : day(moment))),
  ...more,
});

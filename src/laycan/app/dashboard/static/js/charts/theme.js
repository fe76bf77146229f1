// Charts take their colours from the style sheet, so a legend and its chart cannot drift apart.
const rootStyle = getComputedStyle(document.documentElement);
const colours = new Map();

export function colour(name) {
  if (!colours.has(name)) colours.set(name, rootStyle.getPropertyValue(`--${name}`).trim());
  return colours.get(name);
}

export const FONT = "Inter, system-ui, sans-serif";

export const valueAxis = (formatter, more) => ({
  type: "value",
  axisLine: { show: false, onZero: false },
  axisTick: { show: false },
  axisLabel: { color: colour("quiet"), fontSize: 11, hideOverlap: true, formatter },
  splitLine: { show: true, lineStyle: { color: colour("grid") } },
  ...more,
});

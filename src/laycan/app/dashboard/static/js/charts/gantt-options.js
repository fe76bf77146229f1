// The Gantt chart is two charts on one time axis: a ruler that stays in view, and the rows that scroll under it.
import { drawMark } from "app/charts/gantt-marks.js";
import { markTooltip } from "app/charts/gantt-rows.js";
import { colour, timeAxis } from "app/charts/theme.js";

export const RULER_HEIGHT = 48;
const MARGINS = { left: 22, right: 26, outerBoundsMode: "none" };
const TICKS = { splitNumber: 12 };

export function rulerOption(extent) {
  return {
    grid: { ...MARGINS, top: RULER_HEIGHT - 1, bottom: 0 },
    xAxis: timeAxis(extent, { ...TICKS, position: "top" }),
    yAxis: { show: false },
    dataZoom: {
      type: "slider",
      left: MARGINS.left,
      right: MARGINS.right + 4,
      top: 6,
      height: 10,
      minSpan: 0.5,
      brushSelect: false,
      showDetail: false,
      showDataShadow: false,
      borderColor: "transparent",
      backgroundColor: colour("grid"),
      fillerColor: colour("accent-soft"),
      handleSize: 16,
      handleStyle: { borderColor: colour("quiet") },
    },
    series: { type: "line", data: [] },
  };
}

export function rowsOption({ rows, extent, asOf, layout, catalogue }) {
  const marks = rows.flatMap((row, index) => row.marks.map((mark) => ({ row, index, mark })));
  function renderItem({ dataIndex, coordSys }, api) {
    const { index, mark } = marks[dataIndex];
    const edge = coordSys.x + coordSys.width;
    const [from, to] = [mark.from, mark.to].map((moment) => api.coord([moment, 0])[0]);
    if (to < coordSys.x || from > edge || (mark.kind === "label" && from < coordSys.x - 1)) return undefined;
    const box = { left: Math.max(from, coordSys.x), right: Math.min(to, edge), top: index * layout.height, edge: api.getWidth() };
    return drawMark(mark, box, layout);
  }
  return {
    grid: { ...MARGINS, top: 0, bottom: 0 },
    xAxis: timeAxis(extent, { ...TICKS, axisLabel: { show: false } }),
    yAxis: { show: false, min: 0, max: rows.length, inverse: true },
    dataZoom: { type: "slider", show: false, filterMode: "none" },
    tooltip: { formatter: ({ dataIndex }) => markTooltip(marks[dataIndex].row, marks[dataIndex].mark, catalogue) },
    series: {
      type: "custom",
      renderItem,
      progressive: 0,
      encode: { x: [0, 1], y: 2 },
      data: marks.map(({ index, mark }) => [mark.from, mark.to, index]),
      ...(asOf && history(extent.from, asOf)),
    },
  };
}

/** The as-of line, with what lies before it shaded. */
export function history(start, asOf) {
  return {
    markArea: { silent: true, itemStyle: { color: colour("history") }, data: [[{ xAxis: start }, { xAxis: asOf }]] },
    markLine: {
      silent: true,
      symbol: "none",
      label: { show: false },
      lineStyle: { color: colour("ink"), width: 1.5, type: "solid" },
      data: [{ xAxis: asOf }],
    },
  };
}

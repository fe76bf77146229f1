// The Gantt chart is three charts: a slider and a ruler that stay in view, and the rows that scroll under them.
import { drawMark } from "app/charts/gantt-marks.js";
import { markTooltip } from "app/charts/gantt-rows.js";
import { colour } from "app/charts/theme.js";
import { history, timeAxis } from "app/charts/time-axis.js";

export const SLIDER_HEIGHT = 22;
export const RULER_HEIGHT = 24;
export const CLOSEST_ZOOM_PERCENT = 0.5;
const MARGINS = { left: 24, right: 40, outerBoundsMode: "none" };
const MOST_TICKS = 16;

export function sliderOption(zoom) {
  return {
    xAxis: { show: false, min: 0, max: 100 },
    yAxis: { show: false },
    dataZoom: {
      ...zoom,
      left: MARGINS.left - 2,
      right: MARGINS.right + 2,
      top: 4,
      height: 8,
      minSpan: CLOSEST_ZOOM_PERCENT,
      brushSelect: false,
      showDetail: false,
      showDataShadow: false,
      borderColor: "transparent",
      backgroundColor: colour("grid"),
      fillerColor: colour("accent-soft"),
      handleIcon: "circle",
      handleSize: 12,
      handleStyle: { borderColor: colour("quiet") },
    },
  };
}

export function rulerOption(shown) {
  return {
    grid: { ...MARGINS, top: RULER_HEIGHT - 1, bottom: 0 },
    xAxis: timeAxis(shown, { mostTicks: MOST_TICKS, position: "top", lines: false }),
    yAxis: { show: false },
  };
}

export function rowsOption({ rows, shown, asOf, layout, catalogue }) {
  const isShown = ({ kind, from, to }) => from <= shown.to && (kind === "label" ? from : to) >= shown.from;
  const marks = rows.flatMap((row, index) => row.marks.filter(isShown).map((mark) => ({ row, index, mark })));
  function renderItem({ dataIndex }, api) {
    const { index, mark } = marks[dataIndex];
    const x = (moment) => api.coord([Math.min(Math.max(moment, shown.from), shown.to), 0])[0];
    const box = { left: x(mark.from), right: x(mark.to), top: index * layout.height, edge: api.getWidth() };
    return drawMark(mark, box, layout);
  }
  return {
    grid: { ...MARGINS, top: 0, bottom: 0 },
    xAxis: timeAxis(shown, { mostTicks: MOST_TICKS, labels: false }),
    yAxis: { show: false, min: 0, max: rows.length, inverse: true },
    tooltip: {
      formatter: ({ dataIndex }) => markTooltip(marks[dataIndex].row, marks[dataIndex].mark, catalogue),
    },
    series: {
      type: "custom",
      renderItem,
      progressive: 0,
      encode: { x: [0, 1], y: 2 },
      data: marks.map(({ row, index, mark }) => [mark.from, mark.to, index, row.marks.indexOf(mark)]),
      ...history(shown, asOf),
    },
  };
}

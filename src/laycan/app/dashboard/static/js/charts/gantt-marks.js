// The shape of each mark of the Gantt chart. A `box` is `{left, right, top, edge}` in pixels.
import { colour, FONT } from "app/charts/theme.js";
import { knots, tenths, wayOf } from "app/format.js";

// Pixels from the top of a row. A large fleet gets the dense layout, without the ports' names.
export const ROOMY = { height: 58, label: 11, bar: 20, thickness: 22, laycan: 45, lane: 5 };
export const DENSE = { height: 30, label: null, bar: 4, thickness: 15, laycan: 21, lane: 4 };

export const UNSERVED_LANES = 3;
// A label cut to a letter or two says nothing, so it is left out.
const FEWEST_LETTERS = 6;
const LETTER_WIDTH = 6.5;
const DIGIT_WIDTH = 5.6;

function rectangle({ left, right }, y, height, fill, r = 2) {
  return {
    type: "rect",
    shape: { x: left, y, width: Math.max(right - left, 2), height, r },
    style: { fill },
  };
}

function words(text, x, y, width, fill) {
  const style = {
    text,
    x,
    y,
    width,
    fill,
    overflow: "truncate",
    ellipsis: "…",
    verticalAlign: "middle",
    font: `500 11px ${FONT}`,
  };
  return {
    type: "text",
    silent: true,
    ignore: width < Math.min(text.length, FEWEST_LETTERS) * LETTER_WIDTH,
    style,
  };
}

/** Ways to write a passage's speed, the fullest first. */
function paces(passage) {
  const speed = passage?.speed_knots;
  return speed ? [knots(speed) + wayOf(passage), knots(speed), tenths(speed)] : [];
}

/** What is aboard at the left, and the speed at the right where there is room for both. */
function bar(mark, box, layout) {
  const shape = rectangle(box, box.top + layout.bar, layout.thickness, colour(mark.kind));
  const text = mark.aboard?.join(", ") ?? { off_hire: "Off hire", delay: "Delay" }[mark.kind] ?? "";
  const room = box.right - box.left - 10;
  const roomLeft = room - Math.min(text.length, FEWEST_LETTERS) * LETTER_WIDTH - (text ? 4 : -6);
  const pace = paces(mark.passage).find((choice) => choice.length * DIGIT_WIDTH <= roomLeft);
  if (!text && !pace) return shape;
  const middle = box.top + layout.bar + layout.thickness / 2 + 0.5;
  const paceWidth = pace ? pace.length * DIGIT_WIDTH : 0;
  const paceLeft = text ? box.right - paceWidth - 4 : (box.left + box.right - paceWidth) / 2;
  const children = [
    shape,
    text && words(text, box.left + 6, middle, room - paceWidth, "#fff"),
    pace && words(pace, paceLeft, middle, 2 * paceWidth, colour(mark.kind === "laden" ? "ballast" : "navy")),
  ];
  return { type: "group", children: children.filter(Boolean) };
}

function thin(mark, { left, top }, layout) {
  const y = top + layout.bar + layout.thickness;
  const points = [
    [left - 5, y],
    [left, y - 5],
    [left + 5, y],
    [left, y + 5],
  ];
  return {
    type: "polygon",
    shape: { points },
    style: { fill: colour("thin"), stroke: colour("ink"), lineWidth: 1 },
  };
}

function waiting(mark, box, layout) {
  return rectangle(box, box.top + layout.bar + layout.thickness / 2 - 3, 6, colour("waiting"), 0);
}

function laycan(mark, box, layout) {
  if (mark.unserved) return unservedLaycan(mark, box, layout);
  return rectangle(
    box,
    box.top + layout.laycan + mark.lane * layout.lane,
    layout.lane - 1,
    colour(mark.kind),
  );
}

function unservedLaycan({ lane, cargo }, box, layout) {
  const step = (layout.height - 6) / UNSERVED_LANES;
  const y = box.top + 3 + lane * step;
  const shape = rectangle(box, y + 1, step - 3, colour("laycan"));
  if (!layout.label) return shape;
  return {
    type: "group",
    children: [shape, words(cargo.id, box.left + 4, y + step / 2, box.right - box.left - 6, "#fff")],
  };
}

function label(mark, box, layout) {
  const width = (mark.last ? box.edge : box.right) - box.left - 4;
  return layout.label && words(mark.text, box.left, box.top + layout.label + 0.5, width, colour("quiet"));
}

function open(mark, box, layout) {
  const x = box.left + 8;
  const text = words(
    mark.text,
    x,
    box.top + layout.bar + layout.thickness / 2 + 0.5,
    box.edge - x,
    colour("quiet"),
  );
  return { ...text, ignore: box.edge - x < mark.text.length * LETTER_WIDTH };
}

function violation(mark, { left, top }, layout) {
  const y = top + layout.bar;
  const points = [
    [left - 7, y - 4],
    [left + 7, y - 4],
    [left, y + 9],
  ];
  return {
    type: "polygon",
    shape: { points },
    style: { fill: colour("danger"), stroke: "#fff", lineWidth: 1.5 },
  };
}

const SHAPES = { waiting, laycan, coa_laycan: laycan, thin, label, open, violation };

export const drawMark = (mark, box, layout) => (SHAPES[mark.kind] ?? bar)(mark, box, layout) ?? undefined;

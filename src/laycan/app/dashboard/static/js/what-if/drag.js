// Dragging a cargo over the Gantt chart. A place to drop it has `data-vessel`, which is empty for "not carried".
import { element } from "app/charts/tooltip.js";

const LEAST_DRAG_PX = 5;
const SCROLL_ZONE_PX = 28;
const SCROLL_STEP_PX = 12;

const holds = ({ top, bottom }, y) => top <= y && y < bottom;

function placeAt(board, { clientX: x, clientY: y }) {
  const under = document.elementFromPoint(x, y);
  if (!board.contains(under)) return null;
  if (!under.closest(".gantt-rows")) return under.closest("[data-vessel]");
  return [...board.querySelectorAll(".gantt-rows [data-vessel]")].find((row) =>
    holds(row.getBoundingClientRect(), y),
  );
}

/** A large fleet does not fit on the screen, so the rows scroll while the cargo is held at their edge. */
function scrollAtEdge(board, { clientY: y }) {
  const rows = board.querySelector(".gantt");
  const top = board.querySelector(".gantt-ruler").getBoundingClientRect().bottom;
  const { bottom } = rows.getBoundingClientRect();
  if (y < top + SCROLL_ZONE_PX) rows.scrollBy(0, -SCROLL_STEP_PX);
  else if (y > bottom - SCROLL_ZONE_PX && y < bottom) rows.scrollBy(0, SCROLL_STEP_PX);
  if (y > innerHeight - SCROLL_ZONE_PX) scrollBy(0, SCROLL_STEP_PX);
  else if (y < SCROLL_ZONE_PX) scrollBy(0, -SCROLL_STEP_PX);
}

/** Follows the pointer from `press`, and calls `onDrop(vessel or null)`. Escape lets go with no drop. */
export function drag(board, press, label, onDrop) {
  if (press.button) return;
  const ghost = Object.assign(element("div", label), { className: "dragged" });
  const listening = new AbortController();
  let [pointer, place] = [press, null];

  function markPlace() {
    place?.classList.remove("drop-here");
    place = placeAt(board, pointer);
    place?.classList.add("drop-here");
  }
  function eachFrame() {
    if (listening.signal.aborted) return;
    scrollAtEdge(board, pointer);
    markPlace();
    requestAnimationFrame(eachFrame);
  }
  function move(event) {
    pointer = event;
    ghost.style.translate = `${event.clientX}px ${event.clientY}px`;
    const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY);
    if (ghost.isConnected || distance < LEAST_DRAG_PX) return;
    document.body.append(ghost);
    eachFrame();
  }
  function letGo() {
    listening.abort();
    place?.classList.remove("drop-here");
    ghost.remove();
  }
  function drop() {
    if (ghost.isConnected) markPlace();
    letGo();
    if (place) onDrop(place.dataset.vessel || null);
  }
  const escape = ({ key }) => key === "Escape" && letGo();
  const listeners = { pointermove: move, pointerup: drop, pointercancel: letGo, keydown: escape };
  for (const [type, listener] of Object.entries(listeners))
    addEventListener(type, listener, { signal: listening.signal });
}

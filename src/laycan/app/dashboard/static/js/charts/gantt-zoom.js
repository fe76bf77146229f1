// Choosing the time that the Gantt chart shows. A zoom is `{start, end}` in percent of the whole.
import { useMemo, useRef } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { CLOSEST_ZOOM_PERCENT, SLIDER_HEIGHT, sliderOption } from "app/charts/gantt-options.js";
import { html } from "app/html.js";

export const WHOLE = { start: 0, end: 100 };

export function zoomed({ from, to }, { start, end }) {
  const at = (percent) => Math.round(from + ((to - from) * percent) / 100);
  return { from: at(start), to: at(end) };
}

export function ZoomSlider({ zoom, onZoom }) {
  // Sending the slider its own zoom would rebuild it under the user's hand.
  const given = useRef(zoom);
  if (!zoom.dragged) given.current = zoom;
  const option = useMemo(() => sliderOption(given.current), [given.current]);
  return html`
    <${Chart} option=${option} height=${SLIDER_HEIGHT} label="Slider for the time shown"
      onZoom=${({ start, end }) => onZoom({ start, end, dragged: true })} />`;
}

export function ZoomButtons({ zoom: { start, end }, onZoom }) {
  function move(scale, shift) {
    const width = Math.min(Math.max((end - start) * scale, CLOSEST_ZOOM_PERCENT), 100);
    const first = Math.min(Math.max(start + shift * width, 0), 100 - width);
    onZoom({ start: first, end: first + width });
  }
  return html`
    <div class="joined" role="group" aria-label="Time shown">
      <button aria-label="Earlier" onClick=${() => move(1, -0.5)}>‹</button>
      <button aria-label="Zoom out" onClick=${() => move(2, 0)}>−</button>
      <button aria-label="Zoom in" onClick=${() => move(0.5, 0)}>+</button>
      <button aria-label="Later" onClick=${() => move(1, 0.5)}>›</button>
      <button onClick=${() => onZoom({ ...WHOLE })}>Fit</button>
    </div>`;
}

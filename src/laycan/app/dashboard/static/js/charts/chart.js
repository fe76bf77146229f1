import { init } from "echarts";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { colour, FONT } from "app/charts/theme.js";
import { html } from "app/html.js";

function themed({ tooltip, ...option }) {
  return {
    useUTC: true,
    animation: false,
    textStyle: { fontFamily: FONT },
    tooltip: tooltip && { appendTo: "body", borderColor: colour("line"), padding: 10, transitionDuration: 0, ...tooltip },
    ...option,
  };
}

/**
 * An ECharts chart. Memoise `option`: a new one redraws it all.
 * `zoom` is `{start, end}` in percent of the time axis, and `onZoom` hears the user change it.
 */
export function Chart({ option, label, height, zoom, onZoom, onClick }) {
  const box = useRef(null);
  const chart = useRef(null);
  const shownZoom = useRef(null);
  const handlers = useRef(null);
  handlers.current = { onZoom, onClick };

  useLayoutEffect(() => {
    const instance = (chart.current = init(box.current, null, { renderer: "svg" }));
    instance.on("click", (event) => handlers.current.onClick?.(event));
    instance.on("datazoom", ({ start, end }) => handlers.current.onZoom?.((shownZoom.current = { start, end })));
    const sizes = new ResizeObserver(([{ contentRect }]) => {
      const { width, height } = contentRect;
      if (Math.abs(width - instance.getWidth()) + Math.abs(height - instance.getHeight()) >= 1) instance.resize();
    });
    sizes.observe(box.current);
    return () => {
      sizes.disconnect();
      instance.dispose();
    };
  }, []);

  useEffect(() => {
    const dataZoom = option.dataZoom && { ...option.dataZoom, ...zoom };
    chart.current.setOption(themed({ ...option, dataZoom }), { notMerge: true });
    shownZoom.current = zoom;
  }, [option]);

  useEffect(() => {
    // Sending a slider its own zoom would rebuild it under the user's hand.
    if (zoom !== shownZoom.current) chart.current.dispatchAction({ type: "dataZoom", ...zoom }, { silent: true });
    shownZoom.current = zoom;
  }, [zoom]);

  return html`<div ref=${box} class="chart" role="img" aria-label=${label} style=${{ height: `${height}px` }} />`;
}

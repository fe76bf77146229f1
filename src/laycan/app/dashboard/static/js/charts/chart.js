import { init } from "echarts";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { colour, FONT } from "app/charts/theme.js";
import { html } from "app/html.js";

function themed({ tooltip, ...option }) {
  return {
    animation: false,
    textStyle: { fontFamily: FONT },
    tooltip: tooltip && {
      appendTo: "body",
      className: "chart-tip",
      borderColor: colour("line"),
      padding: 10,
      transitionDuration: 0,
      ...tooltip,
    },
    ...option,
  };
}

/** An ECharts chart. Memoise `option`: a new one redraws it all. */
export function Chart({ option, label, height, onZoom, onClick, onPress }) {
  const box = useRef(null);
  const chart = useRef(null);
  const handlers = useRef(null);
  handlers.current = { onZoom, onClick, onPress };

  useLayoutEffect(() => {
    const instance = (chart.current = init(box.current, null, { renderer: "svg" }));
    instance.on("click", (event) => handlers.current.onClick?.(event));
    instance.on("mousedown", (event) => handlers.current.onPress?.(event));
    instance.on("datazoom", (event) => handlers.current.onZoom(event));
    const sizes = new ResizeObserver(([{ contentRect }]) => {
      const { width, height } = contentRect;
      if (Math.abs(width - instance.getWidth()) + Math.abs(height - instance.getHeight()) >= 1)
        instance.resize();
    });
    sizes.observe(box.current);
    return () => {
      sizes.disconnect();
      instance.dispose();
    };
  }, []);

  useEffect(() => chart.current.setOption(themed(option), { notMerge: true }), [option]);

  return html`<div ref=${box} class="chart" role="img" aria-label=${label} style=${{ height: `${height}px` }} />`;
}

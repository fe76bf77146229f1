import { useMemo, useState } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { DENSE, ROOMY } from "app/charts/gantt-marks.js";
import { rowsOption, RULER_HEIGHT, rulerOption } from "app/charts/gantt-options.js";
import { SPAN_TITLES, unservedRow, vesselRows } from "app/charts/gantt-rows.js";
import { amount, counted, dayAndTime, whole } from "app/format.js";
import { html } from "app/html.js";
import { matches, Search } from "app/ui/controls.js";
import { Card, Legend } from "app/ui/layout.js";
import { Empty } from "app/ui/notices.js";

const LARGEST_ROOMY_FLEET = 12;
const WHOLE_HORIZON = { start: 0, end: 100 };

/** The horizon, stretched to hold work that ends after it. */
function extentOf(plan, { from, to }) {
  const ends = plan.routes.flatMap(({ calls }) => calls.slice(-1)).map((call) => Date.parse(call.departure));
  return { from, to: Math.max(to, ...ends) };
}

function legendOf(rows, asOf) {
  const drawn = new Set(rows.flatMap(({ marks }) => marks.map(({ kind }) => kind)));
  const entries = Object.entries({ ...SPAN_TITLES, violation: "Violation" }).filter(([kind]) => drawn.has(kind));
  return { ...Object.fromEntries(entries), as_of: asOf && `As of ${dayAndTime(asOf)}` };
}

export function Gantt({ plan, catalogue, selected, onSelect }) {
  const [search, setSearch] = useState("");
  const [zoom, setZoom] = useState(WHOLE_HORIZON);
  const fleet = useMemo(() => vesselRows(plan, catalogue), [plan, catalogue]);
  const rows = useMemo(() => {
    const found = fleet.filter(({ vessel, title }) => matches(search, vessel, title));
    return found.length && plan.unserved.length ? [...found, unservedRow(plan, catalogue)] : found;
  }, [fleet, search]);
  const layout = rows.length > LARGEST_ROOMY_FLEET + 1 ? DENSE : ROOMY;
  const extent = extentOf(plan, catalogue.horizon);
  const asOf = plan.as_of && Date.parse(plan.as_of);
  const ruler = useMemo(() => rulerOption(extent), [extent.from, extent.to]);
  const option = useMemo(() => rowsOption({ rows, extent, asOf, layout, catalogue }), [rows]);
  const toggle = ({ vessel }) => onSelect(vessel === selected ? null : vessel);
  const tools = html`
    ${fleet.length > LARGEST_ROOMY_FLEET && html`<${Search} label="Find a vessel" value=${search} onInput=${setSearch} />`}
    <${ZoomButtons} zoom=${zoom} onZoom=${setZoom} />`;
  return html`
    <${Card} title="Fleet schedule" note="${counted(fleet.length, "vessel")} · times in UTC" actions=${tools}>
      ${rows.length === 0 ? html`<${Empty} title="No vessel to show" />` : html`
        <div class="gantt ${layout === DENSE ? "dense" : ""}" style=${{ "--row": `${layout.height}px` }}>
          <div class="gantt-ruler">
            <div class="gantt-name"><span>Vessel</span><span>TCE per day</span></div>
            <${Chart} option=${ruler} label="Time axis" height=${RULER_HEIGHT} zoom=${zoom} onZoom=${setZoom} />
          </div>
          <div class="gantt-rows">
            <div>${rows.map((row) => html`<${RowName} key=${row.vessel} row=${row} selected=${selected} onClick=${() => toggle(row)} />`)}</div>
            <${Chart} option=${option} height=${rows.length * layout.height} zoom=${zoom}
              label="Gantt chart of the fleet. Choose a vessel for the same facts as a table."
              onClick=${({ value }) => toggle(rows[value[2]])} />
          </div>
        </div>`}
      <footer>
        <${Legend} entries=${legendOf(rows, asOf)} />
      </footer>
    <//>`;
}

function RowName({ row: { vessel, title, performance, marks }, selected, onClick }) {
  if (!vessel) return html`<div class="gantt-name quiet"><span>${title}</span><span>${marks.length}</span></div>`;
  return html`
    <button class="gantt-name" aria-pressed=${vessel === selected} title=${title} onClick=${onClick}>
      <strong>${title}</strong>
      <span>${amount(performance.tce_per_day)}</span>
      <small>${whole(performance.utilisation_percent)}% utilised</small>
    </button>`;
}

function ZoomButtons({ zoom: { start, end }, onZoom }) {
  function move(scale, shift) {
    const width = Math.min(Math.max((end - start) * scale, 0.5), 100);
    const first = Math.min(Math.max((start + end) / 2 + (shift - 0.5) * width, 0), 100 - width);
    onZoom({ start: first, end: first + width });
  }
  return html`
    <div class="joined" role="group" aria-label="Time shown">
      <button aria-label="Earlier" onClick=${() => move(1, -0.5)}>‹</button>
      <button aria-label="Zoom out" onClick=${() => move(2, 0)}>−</button>
      <button aria-label="Zoom in" onClick=${() => move(0.5, 0)}>+</button>
      <button aria-label="Later" onClick=${() => move(1, 0.5)}>›</button>
      <button onClick=${() => onZoom(WHOLE_HORIZON)}>Fit</button>
    </div>`;
}

import { useMemo, useRef, useState } from "preact/hooks";
import { Chart } from "app/charts/chart.js";
import { DENSE, ROOMY } from "app/charts/gantt-marks.js";
import { RowNames } from "app/charts/gantt-names.js";
import { rowsOption, RULER_HEIGHT, rulerOption } from "app/charts/gantt-options.js";
import { cargoesOf, SPAN_TITLES, unservedRow, vesselRows, voyageOf } from "app/charts/gantt-rows.js";
import { WHOLE, ZoomButtons, zoomed, ZoomSlider } from "app/charts/gantt-zoom.js";
import { counted, dayAndTime, exact } from "app/format.js";
import { html } from "app/html.js";
import { matches, Search } from "app/ui/controls.js";
import { Card, Legend } from "app/ui/layout.js";
import { Empty } from "app/ui/notices.js";
import { drag } from "app/what-if/drag.js";
import { movableCargoes, MoveDialog, moveTo, Tray } from "app/what-if/moves.js";

const LARGEST_ROOMY_FLEET = 12;

/** The horizon, stretched to hold work that ends after it. */
function extentOf(plan, { from, to }) {
  const ends = plan.routes.flatMap(({ calls }) => calls.slice(-1)).map((call) => Date.parse(call.departure));
  return { from, to: Math.max(to, ...ends) };
}

function legendOf(rows, asOf, catalogue) {
  const thin = `Under ${exact(catalogue.thinSlackHours)} h of slack`;
  const drawn = new Set(rows.flatMap(({ marks }) => marks.map(({ kind }) => kind)));
  const entries = Object.entries({ ...SPAN_TITLES, thin, violation: "Violation" }).filter(([kind]) =>
    drawn.has(kind),
  );
  return { ...Object.fromEntries(entries), as_of: asOf && `As of ${dayAndTime(asOf)}` };
}

/** With `onMove(move)`, cargoes can be dragged. */
export function Gantt({ plan, liftings, catalogue, selected, onSelect, onVoyage, onMove }) {
  const [search, setSearch] = useState("");
  const [zoom, setZoom] = useState(WHOLE);
  const fleet = useMemo(() => vesselRows(plan, liftings, catalogue), [plan, catalogue]);
  const movable = useMemo(() => (onMove ? movableCargoes(plan, catalogue) : new Map()), [fleet, !onMove]);
  const [asked, setAsked] = useState(null);
  const board = useRef(null);
  const rows = useMemo(() => {
    const found = fleet.filter(({ vessel, title }) => matches(search, vessel, title));
    return found.length && plan.unserved.length ? [...found, unservedRow(plan, catalogue)] : found;
  }, [fleet, search]);
  const layout = rows.length > LARGEST_ROOMY_FLEET + 1 ? DENSE : ROOMY;
  const shown = zoomed(extentOf(plan, catalogue.horizon), zoom);
  // Where nothing earns freight, as in a shipper's own fleet, TCE says nothing.
  const earns = plan.revenue > 0;
  const asOf = plan.as_of && Date.parse(plan.as_of);
  const ruler = useMemo(() => rulerOption(shown), [shown.from, shown.to]);
  const option = useMemo(() => rowsOption({ rows, shown, asOf, layout, catalogue }), [rows, ruler]);
  const toggle = ({ vessel }) => onSelect(vessel === selected ? null : vessel);
  const markAt = ({ value: [, , row, mark] }) => [rows[row], rows[row].marks[mark]];
  function open(row, mark) {
    if (voyageOf(row, mark)) onVoyage(row.vessel, voyageOf(row, mark));
    else if (movable.has(mark.cargo?.id)) ask(mark.cargo.id);
    else toggle(row);
  }
  /** Where several cargoes share a passage, the drop asks which was meant. */
  function pickUp(ids, press) {
    const cargoes = ids.filter((id) => movable.has(id));
    function drop(vessel) {
      if (vessel === movable.get(cargoes[0])) return;
      if (cargoes.length > 1) setAsked({ cargoes, vessel });
      else onMove(moveTo(cargoes[0], vessel));
    }
    if (cargoes.length) drag(board.current, press, cargoes.map(catalogue.cargoName).join(" or "), drop);
  }
  const ask = (cargo) => setAsked({ cargoes: [...movable.keys()], first: cargo });
  const tools = html`
    ${movable.size > 0 && html`<button onClick=${() => ask()}>What if</button>`}
    ${fleet.length > LARGEST_ROOMY_FLEET && html`
      <${Search} label="Find a vessel" value=${search} onInput=${setSearch} />`}
    <${ZoomButtons} zoom=${zoom} onZoom=${setZoom} />`;
  return html`
    <${Card} title="Fleet schedule" note="${counted(fleet.length, "vessel")} · times in UTC" actions=${tools}>
      ${
        rows.length === 0
          ? html`<${Empty} title="No vessel to show" />`
          : html`
            <div ref=${board} class="board">
              <div class="gantt ${layout === DENSE ? "dense" : ""}" style=${{ "--row": `${layout.height}px` }}>
                <div class="gantt-ruler">
                  <div class="gantt-name"><span>Vessel</span><span>${earns ? "TCE per day" : "Utilisation"}</span></div>
                  <div>
                    <${ZoomSlider} zoom=${zoom} onZoom=${setZoom} />
                    <${Chart} option=${ruler} label="Time axis" height=${RULER_HEIGHT} />
                  </div>
                </div>
                <div class="gantt-rows">
                  <${RowNames} ...${{ rows, selected, earns, catalogue }} onToggle=${toggle} />
                  <${Chart} option=${option} height=${rows.length * layout.height}
                    label="Gantt chart of the fleet. Choose a vessel for the same facts as a table."
                    onClick=${(event) => open(...markAt(event))}
                    onPress=${(event) => pickUp(cargoesOf(markAt(event)[1]), event.event.event)} />
                </div>
              </div>
              ${movable.size > 0 && html`<${Tray} ...${{ movable, catalogue }} onPress=${pickUp} onChoose=${ask} />`}
            </div>`
      }
      ${asked && html`
        <${MoveDialog} ...${{ ...asked, movable, catalogue, onMove }} onClose=${() => setAsked(null)} />`}
      <footer>
        <${Legend} entries=${legendOf(rows, asOf, catalogue)} />
      </footer>
    <//>`;
}

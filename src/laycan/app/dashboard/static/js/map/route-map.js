import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { path } from "app/api.js";
import { counted } from "app/format.js";
import { html } from "app/html.js";
import { createMap, fit, landLayer, placeNames, routeLayer } from "app/map/layers.js";
import { passagesOf, tracksOf, wayKey } from "app/map/tracks.js";
import { useResource } from "app/requests.js";
import { setQuery } from "app/router.js";
import { Card, Legend } from "app/ui/layout.js";
import { Empty, Loaded } from "app/ui/notices.js";

const LEGEND = { "line laden": "Laden", "line ballast": "Ballast", "line estimated": "Distance estimated" };
const MOST_PORTS_NAMED = 8;

/** An `optional` map takes no room where no port has a position. */
export function RouteMap({ job, plan, catalogue, vessel, optional }) {
  const sailed = useMemo(
    () => new Set(passagesOf(plan.routes).map(({ from_port, port, via }) => wayKey(from_port, port, via))),
    [plan],
  );
  const geography = useResource(path`jobs/${job.id}/map`, { revision: [...sailed].sort().join() });
  const routes = useMemo(
    () => plan.routes.filter((route) => !vessel || route.vessel === vessel),
    [plan, vessel],
  );
  if (optional && geography.data?.ports.length === 0) return null;
  const picker =
    geography.data?.ports.length > 0 &&
    html`
      <select aria-label="Vessel on the map" value=${vessel ?? ""}
        onChange=${(event) => setQuery({ vessel: event.target.value })}>
        <option value="">Whole fleet</option>
        ${plan.routes.map((route) => html`
          <option value=${route.vessel}>${catalogue.vesselName(route.vessel)}</option>`)}
      </select>`;
  return html`
    <${Card} title="Routes" actions=${picker}>
      <${Loaded} resource=${geography}>
        ${(data) =>
          data.ports.length === 0
            ? html`<${Empty} title="No port has a position">
              Give ports a UN/LOCODE, or a latitude and longitude, to see the routes on a map.
            <//>`
            : html`
              <${Canvas} routes=${routes} geography=${data} catalogue=${catalogue} vessel=${vessel} />
              <footer>
                <${Legend} entries=${LEGEND} />
                <${Unplaced} geography=${data} catalogue=${catalogue} />
              </footer>`}
      <//>
    <//>`;
}

function Canvas({ routes, geography, catalogue, vessel }) {
  const box = useRef(null);
  const map = useRef(null);
  const drawing = useMemo(() => tracksOf(routes, geography), [routes, geography]);
  useLayoutEffect(() => {
    map.current = createMap(box.current);
    landLayer().then((layer) => map.current?.addLayer(layer));
    const sizes = new ResizeObserver(() => map.current.invalidateSize());
    sizes.observe(box.current);
    return () => {
      sizes.disconnect();
      map.current.remove();
      map.current = null;
    };
  }, []);
  useEffect(() => fit(map.current, drawing), [vessel]);
  useEffect(() => {
    const layer = routeLayer(drawing, catalogue).addTo(map.current);
    placeNames(box.current);
    return () => layer.remove();
  }, [drawing]);
  return html`
    <div ref=${box} class="map" role="application" aria-label="Route map. Arrow keys pan; plus and minus zoom." />`;
}

function Unplaced({ geography, catalogue }) {
  const placed = new Set(geography.ports.map(({ id }) => id));
  const names = [...catalogue.ports.keys()].filter((id) => !placed.has(id)).map(catalogue.portName);
  const listed = names.length > MOST_PORTS_NAMED ? counted(names.length, "port") : names.join(", ");
  return (
    names.length > 0 &&
    html`
      <p class="quiet">
        Not drawn, for want of a position: ${listed}.
      </p>`
  );
}

// Draws land, tracks and ports with Leaflet.
import { distanceOf } from "app/charts/gantt-rows.js";
import { colour } from "app/charts/theme.js";
import { element, tooltip } from "app/charts/tooltip.js";
import { wayOf, whole } from "app/format.js";
import { land } from "app/map/land.js";

const { L } = globalThis;
const MOST_NAMES_IN_TOOLTIP = 6;
const latLngs = (points) => points.map(([lon, lat]) => [lat, lon]);

export function createMap(container) {
  const still = { zoomAnimation: false, fadeAnimation: false, scrollWheelZoom: false };
  const map = L.map(container, {
    ...still,
    attributionControl: false,
    zoomSnap: 0.25,
    minZoom: 0.5,
    maxZoom: 9,
  });
  map.setView([20, 0], 1);
  map.on("moveend", () => placeNames(container));
  map.createPane("land").style.zIndex = 200;
  return map;
}

export async function landLayer() {
  const style = { color: colour("coast"), weight: 0.6, fillColor: colour("land"), fillOpacity: 1 };
  const polygons = (await land()).map((rings) => rings.map(latLngs));
  return L.polygon(polygons, { ...style, pane: "land", interactive: false, smoothFactor: 0.6 });
}

export function routeLayer({ tracks, ports }, catalogue) {
  const ballastFirst = tracks.toSorted((a, b) => a.laden - b.laden);
  const busiestFirst = ports.toSorted((a, b) => b.calls - a.calls);
  return L.layerGroup([
    ...ballastFirst.map((track) => trackLine(track, catalogue)),
    ...busiestFirst.flatMap((port) => portMarkers(port, catalogue)),
  ]);
}

export function fit(map, { tracks, ports }) {
  const called = ports.filter((port) => port.calls);
  const points = [...tracks, ...(called.length ? called : ports)]
    .filter(({ copy }) => !copy)
    .flatMap((item) => item.points);
  map.fitBounds(latLngs(points), { padding: [70, 20], maxZoom: 6, animate: false });
}

function trackLine({ laden, estimated, points, passages }, catalogue) {
  const vessels = [...new Set(passages.map(({ vessel }) => catalogue.vesselName(vessel)))];
  const describe = () =>
    tooltip(
      `${catalogue.portName(passages[0].from_port)} – ${catalogue.portName(passages[0].port)}${wayOf(passages[0])}`,
      {
        [laden ? "Laden passages" : "Ballast passages"]: whole(passages.length),
        Distance: distanceOf(passages[0]),
        Vessels: vessels.length > MOST_NAMES_IN_TOOLTIP ? whole(vessels.length) : vessels.join(", "),
      },
    );
  return L.polyline(latLngs(points), {
    className: `track ${estimated ? "estimated" : "given"}`,
    color: colour(laden ? "laden" : "ballast-line"),
    weight: laden ? 2 : 3,
    opacity: 0.9,
    dashArray: estimated ? "5 6" : null,
  }).bindTooltip(describe, { sticky: true });
}

function portMarkers({ id, calls, points }, catalogue) {
  const [position] = latLngs(points);
  const name = catalogue.portName(id);
  const style = {
    radius: calls ? 5 : 3.5,
    color: "#fff",
    weight: 1.5,
    fillColor: colour(calls ? "ink" : "coast"),
    fillOpacity: 1,
  };
  const icon = L.divIcon({
    className: "port-name",
    html: element("span", name),
    iconSize: null,
    iconAnchor: [0, 8],
  });
  return [
    L.circleMarker(position, style).bindTooltip(() => tooltip(name, { Port: id, Calls: whole(calls) })),
    L.marker(position, { icon, interactive: false, keyboard: false }),
  ];
}

/** Puts each name on the side of its port where it covers no busier port's, or hides it. */
export function placeNames(container) {
  const taken = [];
  const isFree = (a) =>
    !taken.some((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
  const { left, right } = container.getBoundingClientRect();
  const names = [...container.querySelectorAll(".port-name")].map((name) => [
    name,
    name.getBoundingClientRect(),
  ]);
  for (const [name, box] of names) {
    const boxes = { right: box, left: new DOMRect(box.x - box.width, box.y, box.width, box.height) };
    // Routes run through the middle of the map, so a name goes outwards where it can.
    const sides = box.x < (left + right) / 2 ? ["left", "right"] : ["right", "left"];
    const side = sides.find(
      (choice) => isFree(boxes[choice]) && boxes[choice].left > left && boxes[choice].right < right,
    );
    name.dataset.side = side ?? "none";
    if (side) taken.push(boxes[side]);
  }
}

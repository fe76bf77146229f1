import { shifted, unwrapped } from "app/map/longitudes.js";

const COASTLINES = "static/vendor/world-atlas/land-50m.json";
// Antarctica's outline runs through the pole, which Mercator cannot draw.
const SOUTHERNMOST = -60;
let polygons;

/** The world's land as polygons, three times side by side so that a map can be centred on any ocean. */
export function land() {
  polygons ??= fetch(COASTLINES)
    .then((response) => response.json())
    .then((topology) => {
      const world = globalThis.topojson.feature(topology, topology.objects.land).features[0].geometry
        .coordinates;
      const kept = world.filter(([coast]) => coast[0][1] > SOUTHERNMOST).map((rings) => rings.map(unwrapped));
      return [-360, 0, 360].flatMap((turn) => kept.map((rings) => rings.map((ring) => shifted(ring, turn))));
    });
  return polygons;
}

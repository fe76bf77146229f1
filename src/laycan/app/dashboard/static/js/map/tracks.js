// What the map draws of a plan: the ports, and a track for each way in which two of them are joined.
import { eastOf, seam, shifted, unwrapped } from "app/map/longitudes.js";

export const wayKey = (a, b, via) => JSON.stringify([[a, b].sort(), (via ?? []).toSorted()]);

export const passagesOf = (routes) =>
  routes.flatMap(({ vessel, calls }) =>
    calls.filter((call) => call.passage).map(({ passage, port }) => ({ ...passage, port, vessel })),
  );

/** `geography` is the job's map from the service. */
export function tracksOf(routes, geography) {
  const paths = new Map(
    geography.paths.map(({ from, to, via, points }) => [wayKey(from, to, via), unwrapped(points)]),
  );
  const tracks = new Map();
  for (const passage of passagesOf(routes)) {
    const way = wayKey(passage.from_port, passage.port, passage.via);
    const { laden, estimated } = passage;
    const key = `${way} ${laden} ${estimated}`;
    if (!paths.has(way)) continue;
    if (!tracks.has(key)) tracks.set(key, { laden, estimated, points: paths.get(way), passages: [] });
    tracks.get(key).passages.push(passage);
  }
  const ports = geography.ports.map(({ id, lon, lat }) => ({
    id,
    calls: callsAt(id, routes),
    points: [[lon, lat]],
  }));
  return placed({ tracks: [...tracks.values()], ports });
}

const callsAt = (port, routes) =>
  routes.flatMap(({ calls }) => calls).filter((call) => call.port === port).length;

/** Puts all on one side of a seam. A trade round the globe has none, and goes on each copy of the world. */
function placed({ tracks, ports }) {
  const west = seam([...tracks, ...ports].map(({ points }) => points));
  const place = (item) =>
    west == null
      ? [-360, 0, 360].map((turn) => ({ ...item, points: shifted(item.points, turn), copy: turn !== 0 }))
      : [{ ...item, points: eastOf(west, item.points) }];
  return { tracks: tracks.flatMap(place), ports: ports.flatMap(place) };
}

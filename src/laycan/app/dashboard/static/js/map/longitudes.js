// Keeping lines whole across the date line. Points are [longitude, latitude].

/** The same line, with longitudes that run past ±180 rather than jump. */
export function unwrapped(points) {
  let last = points[0][0];
  return points.map(([lon, lat]) => {
    last = lon + 360 * Math.round((last - lon) / 360);
    return [last, lat];
  });
}

export const shifted = (points, degrees) => points.map(([lon, lat]) => [lon + degrees, lat]);

/** A meridian that no line crosses, in the middle of the widest gap; or null. */
export function seam(lines) {
  const crossed = Array(360).fill(false);
  for (const line of lines) {
    const lons = line.map(([lon]) => Math.floor(lon));
    for (let lon = Math.min(...lons), last = Math.max(...lons); lon <= last; lon++)
      crossed[modulo(lon)] = true;
  }
  let widest = { width: 0 };
  for (let lon = 0, width = 0; lon < 720; lon++) {
    width = crossed[modulo(lon)] ? 0 : width + 1;
    if (width > widest.width) widest = { width, middle: lon + 1 - width / 2 };
  }
  return widest.width ? modulo(widest.middle) - 360 : null;
}

/** Moves a line by whole turns, so that it starts within 360° east of `west`. */
export const eastOf = (west, points) => shifted(points, -360 * Math.floor((points[0][0] - west) / 360));

const modulo = (lon) => ((lon % 360) + 360) % 360;

// Reading and changing GeoJSON geometries. Places are [x, y] in metres.

export const rounded = (value, digits = 3) => Number(value.toFixed(digits)) + 0;
export const distance = ([x, y], [toX, toY]) => Math.hypot(toX - x, toY - y);
export const bearingTo = ([x, y], [toX, toY]) => ((Math.atan2(toX - x, toY - y) * 180) / Math.PI + 360) % 360;
export const closed = (points) => [...points, points[0]];

/** With each place replaced. A height, and members that GeoJSON does not know, are kept. */
export function mapPlaces(geometry, change) {
  if (geometry?.geometries)
    return { ...geometry, geometries: geometry.geometries.map((part) => mapPlaces(part, change)) };
  if (!Array.isArray(geometry?.coordinates)) return geometry;
  const within = (list) => (typeof list[0] === "number" ? [...change(list), ...list.slice(2)] : list.map(within));
  return { ...geometry, coordinates: within(geometry.coordinates) };
}

/** Its lines and rings, as {path, points, isRing}. A ring's points do not repeat the first. */
export function linesOf(geometry, path = []) {
  if (geometry.geometries) return geometry.geometries.flatMap((part, at) => linesOf(part, [...path, "geometries", at]));
  function within(list, path) {
    if (typeof list[0]?.[0] !== "number")
      return list.flatMap((part, at) => (Array.isArray(part) ? within(part, [...path, at]) : []));
    const repeats = list.length > 3 && distance(list[0], list.at(-1)) === 0;
    return [{ path, points: repeats ? list.slice(0, -1) : list, isRing: repeats || geometry.type.endsWith("Polygon") }];
  }
  return within(geometry.coordinates, [...path, "coordinates"]);
}

/** [lowest, highest] corners. */
export function boundsOf(places) {
  const extreme = (pick) => places.reduce(([x, y], place) => [pick(x, place[0]), pick(y, place[1])]);
  return [extreme(Math.min), extreme(Math.max)];
}

export function areaOf(points) {
  const [x, y] = points[0];
  const twice = closed(points)
    .slice(1)
    .reduce((sum, to, at) => sum + (points[at][0] - x) * (to[1] - y) - (to[0] - x) * (points[at][1] - y), 0);
  return Math.abs(twice) / 2;
}

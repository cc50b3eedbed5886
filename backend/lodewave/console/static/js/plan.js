// The server takes a plan in any letter case. Leaflet and the editor need it spelt as GeoJSON spells it.

const TYPES = ["Polygon", "MultiPolygon", "LineString", "MultiLineString", "GeometryCollection"];
const KINDS = ["floor", "obstacle", "zone"];

const folded = (text) => String(text).trim().toLowerCase();
const isObject = (value) => value?.constructor === Object;
const respelt = (object, ...keys) =>
  Object.fromEntries(
    Object.entries(object).map(([key, value]) => [keys.includes(folded(key)) ? folded(key) : key, value]),
  );
const asNumbers = (list) => (Array.isArray(list) ? list.map(asNumbers) : Number(list));

function tidyGeometry(given) {
  if (!isObject(given)) return given;
  const geometry = respelt(given, "type", "coordinates", "geometries");
  geometry.type = TYPES.find((type) => folded(type) === folded(geometry.type)) ?? geometry.type;
  if (Array.isArray(geometry.geometries)) geometry.geometries = geometry.geometries.map(tidyGeometry);
  if (geometry.coordinates) geometry.coordinates = asNumbers(geometry.coordinates);
  return geometry;
}

function tidyFeature(given) {
  if (!isObject(given)) return given;
  const { kind, name, ...feature } = respelt(given, "type", "geometry", "properties", "kind", "name");
  const properties = {
    ...(kind && { kind }),
    ...(name && { name }),
    ...respelt(feature.properties ?? {}, "kind", "name"),
  };
  if (KINDS.includes(folded(properties.kind))) properties.kind = folded(properties.kind);
  if (typeof properties.name === "number") properties.name = String(properties.name);
  return { ...feature, type: "Feature", properties, geometry: tidyGeometry(feature.geometry) };
}

/** A FeatureCollection with every member that it was given, or null if it is no GeoJSON. */
export function tidyPlan(given) {
  let plan = isObject(given) ? respelt(given, "type", "features", "geometry") : { features: given };
  if ("geometry" in plan) plan = { features: [given] };
  return Array.isArray(plan.features)
    ? { ...plan, type: "FeatureCollection", features: plan.features.map(tidyFeature) }
    : null;
}

export const hasKind = (feature) => KINDS.includes(feature?.properties?.kind);
export const isShape = (geometry) =>
  TYPES.includes(geometry?.type) && (geometry.geometries?.every(isShape) ?? Array.isArray(geometry.coordinates));

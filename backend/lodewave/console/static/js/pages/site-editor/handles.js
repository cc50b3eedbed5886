// What is dragged to turn a receiver, or to move and reshape a shape.
import { along, at, L, placeOf } from "../../map.js";
import { bearingTo, boundsOf, closed, distance, linesOf, rounded } from "./geometry.js";
import { moved, placesOf, withValue } from "./things.js";

const MOST_CORNERS = 400;
const ARM_PX = 48;

export const pixelsPerMetre = (map) => 2 ** map.getZoom();

/** `layoutAt(place)` is the layout with the marker there. It is previewed during the drag, and kept after it. */
export function onDrag(marker, draft, layoutAt, options) {
  const layout = () => layoutAt(placeOf(marker.getLatLng()).map((metres) => rounded(metres, 2)));
  marker.on("drag", () => draft.emit("preview", { layout: layout() }));
  // Leaflet still uses the marker after it has said that the drag is over.
  return marker.on("dragend", () => queueMicrotask(() => draft.change(layout(), options)));
}

function handle(place, kind, title) {
  const icon = L.divIcon({ className: `handle ${kind}`, iconSize: [20, 20] });
  const marker = L.marker(at(place), { icon, title, draggable: true, keyboard: false, zIndexOffset: 1000 });
  return marker.on("click", L.DomEvent.stopPropagation); // A click on the map would end the selection.
}

function turning({ value, path }, draft, map, marker) {
  const centre = [value.x_m, value.y_m];
  const tip = along(centre, value.facing_deg, ARM_PX / pixelsPerMetre(map));
  const arm = L.polyline([centre, tip].map(at), { className: "sketch", interactive: false });
  const knob = onDrag(handle(tip, "turn", "Drag to turn it"), draft, (place) => {
    const facing_deg = Math.round(bearingTo(centre, place)) % 360;
    arm.setLatLngs([centre, place].map(at));
    marker.getElement().querySelector("g").setAttribute("transform", `rotate(${facing_deg})`);
    return withValue(draft.layout, [...path, "facing_deg"], facing_deg);
  });
  return [arm, knob];
}

function reshaping(thing, draft, map, shape) {
  const layoutWith = (value) => {
    shape.clearLayers().addData(value);
    return withValue(draft.layout, thing.path, value);
  };
  const places = placesOf(thing);
  const [low, high] = boundsOf(places);
  const pixel = 1 / pixelsPerMetre(map);
  // Clear of a zone's name, and of the middle of a straight wall.
  const centre = [
    (low[0] + high[0]) / 2 + (high[0] - low[0] < 24 * pixel ? 24 * pixel : 0),
    (low[1] + high[1]) / 2 + 22 * pixel,
  ];
  const mover = onDrag(handle(centre, "move", "Drag to move it"), draft, ([x, y]) =>
    layoutWith(moved(thing, [rounded(x - centre[0], 2), rounded(y - centre[1], 2)])),
  );
  if (places.length > MOST_CORNERS) return [mover];

  const corners = linesOf(thing.value.geometry).flatMap(({ path, points, isRing }) => {
    const through = (changed) =>
      layoutWith(withValue(thing.value, ["geometry", ...path], isRing ? closed(changed) : changed));
    return points.flatMap((point, index) => {
      const corner = handle(point, "corner", "Drag to move this corner; double-click to remove it");
      onDrag(corner, draft, (place) => through(points.with(index, [...place, ...point.slice(2)])));
      corner.on(
        "dblclick",
        () => points.length > (isRing ? 3 : 2) && draft.change(through(points.toSpliced(index, 1))),
      );
      const next = points[index + 1] ?? (isRing && points[0]);
      if (!next || distance(point, next) < 40 * pixel) return [corner];
      const middle = handle([(point[0] + next[0]) / 2, (point[1] + next[1]) / 2], "middle", "Drag to add a corner");
      return [corner, onDrag(middle, draft, (place) => through(points.toSpliced(index + 1, 0, place)))];
    });
  });
  return [mover, ...corners];
}

/** `layer` is the thing's own, which follows the drag. */
export function handlesOf(thing, draft, map, layer) {
  if (thing.value.geometry) return reshaping(thing, draft, map, layer);
  return thing.value.facing_deg == null ? [] : turning(thing, draft, map, layer);
}

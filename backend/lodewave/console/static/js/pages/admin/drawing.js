// Devices on a map, each in its own colour.
import { h } from "../../dom.js";
import { at, ellipse, L, label, seriesOf } from "../../map.js";

export const xy = ({ x_m, y_m }) => [x_m, y_m];
export const swatch = (id) => h("span", { class: "swatch", style: { background: `var(--${seriesOf(id)})` } });

/** Adds a shape to a group that is on the map. */
export function draw(group, shape, deviceId) {
  shape.on("add", () => shape.getElement().style.setProperty("--series", `var(--${seriesOf(deviceId)})`));
  return shape.addTo(group);
}

/** A named dot in the `outline` of its uncertainty. */
export function drawDevice(group, { device_id, device_name, stale }, place, outline) {
  const style = (name) => ({ className: `${name}${stale ? " stale" : ""}`, interactive: false });
  draw(group, L.polygon(outline, style("drawn-region")), device_id);
  const dot = draw(group, L.circleMarker(at(place), { radius: 6, ...style("drawn-dot") }), device_id);
  label(dot, device_name, { direction: "top", offset: [0, -2] });
}

/** From the API's whereabouts, which must have a position or a last one. */
export function drawWhereabouts(group, who) {
  const position = who.position ?? who.last_position;
  drawDevice(group, { ...who, stale: who.stale || !who.position }, xy(position), ellipse(position));
}

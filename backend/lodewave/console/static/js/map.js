// A site's plan on Leaflet. Places are [x, y] in metres; `at` turns one into Leaflet's [y, x].
import * as L from "/libraries/leaflet.js";
import { apiUrl } from "./api.js";
import { h } from "./dom.js";
import { tidyPlan } from "./plan.js";

export { L };

const NINETY_PERCENT = Math.sqrt(4.605);
const CRAMPED_PX = 560;
const RAD = Math.PI / 180;

export const at = ([x, y]) => [y, x];
export const placeOf = ({ lat, lng }) => [lng, lat];
export const along = ([x, y], bearingDeg, metres) => [x + metres * Math.sin(bearingDeg * RAD), y + metres * Math.cos(bearingDeg * RAD)];

/** The outline of the region that holds the truth nine times in ten, for Leaflet. */
export function ellipse({ x_m, y_m, covariance_m2: [[xx, xy], [, yy]] }) {
  const a = Math.sqrt(Math.max(xx, 1e-9));
  const [b, c] = [xy / a, Math.sqrt(Math.max(yy - (xy / a) ** 2, 0))];
  return Array.from({ length: 32 }, (_, turn) => {
    const [u, v] = along([0, 0], (turn * 360) / 32, NINETY_PERCENT);
    return at([x_m + a * u, y_m + b * u + c * v]);
  });
}

/** The outline of the part of a ring about `centre` that lies within `withinDeg` of a bearing, for Leaflet. */
export function sector(centre, bearingDeg, withinDeg, nearM, farM) {
  const arc = (metres) => Array.from({ length: 33 }, (_, k) => at(along(centre, bearingDeg + withinDeg * (k / 16 - 1), metres)));
  return [...arc(farM), ...arc(nearM).reverse()];
}

/** One of base.css's series colours, always the same for an id. */
export function seriesOf(id) {
  return `series-${[...id].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1009, 7) % 8}`;
}

const SYMBOLS = {
  ap: () => [h("circle", { r: 9 }), h("path", { d: "M-5-1.500a7 7 0 0 1 10 0M-2.700 1.500a3.800 3.800 0 0 1 5.400 0M0 4.400v.1", fill: "none" })],
  receiver: () => h("rect", { x: -6, y: -6, width: 12, height: 12, rx: 2 }),
  array: () => h("path", { d: "M-9 4V-2H-4L0-9 4-2H9V4Z" }),
  entrance: () => h("path", { d: "M-6 8V-8H6V8ZM2.500 0v1" }),
  transmitter: () => h("path", { d: "M0-9 8 0 0 9-8 0Z" }),
};

/** `kind` is "ap", "receiver", "transmitter" or "entrance". A receiver that faces some way points there. */
export function symbol(kind, facingDeg, tone = "") {
  const shape = h("g", { transform: `rotate(${facingDeg ?? 0})` }, SYMBOLS[facingDeg == null ? kind : "array"]());
  return h("span", { class: `fixture ${tone}` }, h("svg", { viewBox: "-10 -10 20 20", width: 20, height: 20 }, shape));
}

/** Leaflet takes a string as markup, so a name must go in as an element. */
export function label(layer, text, options) {
  return layer.bindTooltip(h("span", text), { permanent: true, opacity: 1, ...options });
}

export function fixture(kind, { name, x_m, y_m, facing_deg }, { tone, ...options } = {}) {
  const icon = L.divIcon({ html: symbol(kind, facing_deg, tone), className: "", iconSize: [20, 20] });
  const marker = L.marker(at([x_m, y_m]), { icon, title: name, keyboard: false, ...options });
  return label(marker, name, { direction: "bottom", offset: [0, 5], className: "fixture-name" });
}

export class PlanMap {
  /** Put `element` on the page, then call `fit`. The map goes when `signal` is aborted. */
  constructor(signal, description = "Map") {
    this.element = h("div", { class: "map", role: "application", "aria-label": description });
    this.map = L.map(this.element, {
      crs: L.CRS.Simple, minZoom: -6, maxZoom: 10, zoomSnap: 0, zoomDelta: 0.5, attributionControl: false, zoomAnimation: false,
    }).setView([0, 0], 4);
    // The plan lies under whatever a page draws, in whichever order they are added.
    this.map.createPane("plan").style.zIndex = 300;
    this.plan = L.featureGroup().addTo(this.map);
    this.fixtures = L.featureGroup().addTo(this.map);
    this.needle = h("svg", { viewBox: "-10 -10 20 20", width: 22, height: 22 }, h("path", { d: "M0-10 6 8 0 4-6 8Z" }));
    const compass = L.control({ position: "topright" });
    compass.onAdd = () => h("div", { class: "north", title: "Magnetic north" }, this.needle, "N");
    compass.addTo(this.map);
    L.control.scale({ imperial: false }).addTo(this.map);
    this.map.on("zoomend", () => this.hideNamesIfCramped());
    this.map.on("moveend", () => this.keepNamesInside());
    const resizing = new ResizeObserver(() => this.map.invalidateSize());
    resizing.observe(this.element);
    signal.addEventListener("abort", () => {
      resizing.disconnect();
      this.map.remove();
    });
  }

  /** `site` is what GET /sites/{id} gives. */
  showSite(site) {
    this.showPlan(site);
    this.showFixtures(site);
  }

  showPlan({ id, revision, image, settings: { plan, image_frame: frame, north_deg } }) {
    this.plan.clearLayers();
    this.needle.style.rotate = `${-north_deg}deg`;
    if (image && frame) {
      const far = [frame.x_m + image.width_px * frame.metres_per_px, frame.y_m + image.height_px * frame.metres_per_px];
      const options = { pane: "plan", className: "plan-image", alt: "Floor plan", zIndex: -1 };
      L.imageOverlay(apiUrl(`/sites/${id}/image`, { revision }), [at([frame.x_m, frame.y_m]), at(far)], options).addTo(this.plan);
    }
    const features = tidyPlan(plan)?.features ?? [];
    for (const kind of ["floor", "zone", "obstacle"]) {
      const style = { className: `plan-${kind}${image && frame ? " over-image" : ""}` };
      for (const feature of features.filter((one) => one.properties.kind === kind)) {
        const shape = L.geoJSON(feature, { style, pane: "plan", interactive: false }).addTo(this.plan);
        if (kind === "zone") label(shape, feature.properties.name, { direction: "center", className: "zone-name" });
      }
    }
  }

  /** `toneOf(receiver)` can mark some. */
  showFixtures({ receivers, settings: { access_points, transmitter } }, toneOf = () => "") {
    this.fixtures.clearLayers();
    for (const one of access_points) fixture("ap", one).addTo(this.fixtures);
    for (const one of receivers) fixture("receiver", one.settings, { tone: toneOf(one) }).addTo(this.fixtures);
    if (transmitter) fixture("transmitter", { name: "Transmitter", ...transmitter }).addTo(this.fixtures);
    this.keepNamesInside();
  }

  /** Shows the whole site and any further `places`, and at least `leastM` across. */
  fit(places = [], leastM = 8) {
    const bounds = L.latLngBounds(places.map(at));
    for (const group of [this.plan, this.fixtures]) if (group.getLayers().length) bounds.extend(group.getBounds());
    const [x, y] = bounds.isValid() ? placeOf(bounds.getCenter()) : [0, 0];
    bounds.extend(at([x - leastM / 2, y - leastM / 2])).extend(at([x + leastM / 2, y + leastM / 2]));
    this.map.invalidateSize().fitBounds(bounds, { padding: [36, 36], animate: false });
    this.hideNamesIfCramped();
    this.keepNamesInside();
  }

  /** Slides a name that the map's edge would cut, as long as its symbol is in view. */
  keepNamesInside() {
    const { left, right } = this.element.getBoundingClientRect();
    const names = [...this.element.querySelectorAll(".fixture-name")].map((name) => [name.firstChild, name.getBoundingClientRect()]);
    for (const [text, box] of names) {
      const shift = Math.max(left + 4 - box.left, 0) + Math.min(right - 4 - box.right, 0);
      text.style.left = `${Math.abs(shift) < box.width / 2 ? shift : 0}px`;
    }
  }

  hideNamesIfCramped() {
    const bounds = this.plan.getBounds();
    const [low, high] = bounds.isValid() ? [bounds.getSouthWest(), bounds.getNorthEast()].map((corner) => this.map.project(corner)) : [];
    this.element.classList.toggle("cramped", Boolean(low) && low.distanceTo(high) < CRAMPED_PX);
  }
}

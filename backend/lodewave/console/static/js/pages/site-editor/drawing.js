// The draft on the map.
import { me } from "../../api.js";
import { at, fixture, L, label, placeOf } from "../../map.js";
import { boundsOf } from "./geometry.js";
import { handlesOf, onDrag, pixelsPerMetre } from "./handles.js";
import { same } from "./merge.js";
import { frameOf, placesOf, withValue } from "./things.js";

const LETTER_PX = 6;

export function fitDraft(draft, view) {
  const places = draft.things.flatMap(placesOf);
  view.fit(places.length ? boundsOf(places) : [], places.length || draft.site.image ? 8 : 20);
}

/** Lines at round numbers of metres, behind everything. */
function showGrid({ map, element }) {
  const stepPx = [1, 2, 5, 10]
    .map((times) => times * 10 ** Math.floor(Math.log10(40 / pixelsPerMetre(map))))
    .map((stepM) => stepM * pixelsPerMetre(map))
    .find((pixels) => pixels >= 40);
  const { x, y } = map.latLngToContainerPoint([0, 0]);
  element.style.backgroundSize = `${stepPx}px ${stepPx}px`;
  element.style.backgroundPosition = `${x % stepPx}px ${y % stepPx}px`;
}

export function drawDraft(draft, view, tools) {
  const { map } = view;
  const handles = L.layerGroup().addTo(map);
  map.createPane("obstacles").style.zIndex = 410; // Over the zones, so that a wall within one can be chosen.
  let layers = new Map();
  let picture;

  function layerOf({ kind, name, value, key, path }) {
    if (value.geometry) {
      const style = { className: `plan-${kind}` };
      return L.geoJSON(value, {
        style,
        pane: { floor: "plan", zone: "overlayPane", obstacle: "obstacles" }[kind],
      });
    }
    const marker = fixture(kind, { ...value, name }, { draggable: me.isAdmin, autoPan: true });
    const layoutAt = ([x_m, y_m]) => withValue(draft.layout, path, { ...value, x_m, y_m });
    marker.on("dragstart", () => handles.clearLayers());
    onDrag(marker, draft, layoutAt, { select: key });
    if (kind !== "entrance") return marker;
    const reach = L.circle(marker.getLatLng(), { radius: value.radius_m, className: "ring", interactive: false });
    marker.on("drag", () => reach.setLatLng(marker.getLatLng()));
    return L.featureGroup([reach, marker]);
  }

  function showPicture() {
    const now = { revision: draft.pictureRevision, image: draft.site.image, frame: frameOf(draft) };
    if (!same(now, picture))
      view.showPlan({ id: draft.site.id, ...now, settings: { image_frame: now.frame, north_deg: 0 } });
    view.element.classList.toggle("pictured", Boolean(now.image));
    picture = now;
    view.needle.style.rotate = `${-draft.layout.settings.north_deg}deg`;
  }

  function choose(event, value) {
    if (tools.active) return;
    L.DomEvent.stopPropagation(event);
    draft.select(draft.things.find((thing) => thing.value === value).key);
    view.element.focus({ preventScroll: true });
  }

  /** Only what has changed, since a plan may have thousands of shapes. */
  function draw() {
    showPicture();
    const before = layers;
    layers = new Map(
      draft.things.map((thing) => {
        const drawn = before.get(thing.value);
        // A marker's drag writes to its place in the list, so it cannot outlive that.
        if (drawn && (thing.value.geometry || drawn.key === thing.key)) return [thing.value, drawn];
        const layer = layerOf(thing).on("click", (event) => choose(event, thing.value));
        return [thing.value, { key: thing.key, layer: layer.addTo(map) }];
      }),
    );
    for (const [value, drawn] of before) if (layers.get(value) !== drawn) drawn.layer.remove();
    showZoneNames();
    showSelection();
  }

  /** Those that have room. */
  function showZoneNames() {
    for (const { name, value } of draft.things.filter(({ kind }) => kind === "zone")) {
      const { layer } = layers.get(value);
      const bounds = layer.getBounds();
      const widthPx = bounds.isValid() ? (bounds.getEast() - bounds.getWest()) * pixelsPerMetre(map) : 0;
      if (widthPx < Math.min(name.length, 16) * LETTER_PX) layer.unbindTooltip();
      else if (!layer.getTooltip()) label(layer, name, { direction: "center", className: "zone-name" });
    }
  }

  function showSelection() {
    handles.clearLayers();
    for (const element of view.element.querySelectorAll(".selected")) element.classList.remove("selected");
    const thing = draft.selected;
    if (!thing) return;
    const { layer } = layers.get(thing.value);
    const mark = (one) => (one.eachLayer ? one.eachLayer(mark) : one.getElement()?.classList.add("selected"));
    mark(layer);
    if (me.isAdmin) for (const handle of handlesOf(thing, draft, map, layer)) handles.addLayer(handle);
  }

  draft.on("change", draw);
  draft.on("select", showSelection);
  map.on("zoomend", showSelection).on("zoomend", showZoneNames);
  map.on("move viewreset", () => showGrid(view));
  map.on("click", (event) =>
    tools.active ? tools.click(placeOf(event.latlng), event.originalEvent) : draft.select(null),
  );
  map.doubleClickZoom.disable();
  map.boxZoom.disable();
  draw();
}

export function bringIntoView(thing, { map }) {
  const bounds = L.latLngBounds(boundsOf(placesOf(thing)).map(at));
  if (!map.getBounds().intersects(bounds)) map.panTo(bounds.getCenter(), { animate: false });
}

// The draft on the map.
import { me } from "../../api.js";
import { at, fixture, L, label, placeOf } from "../../map.js";
import { boundsOf } from "./geometry.js";
import { handlesOf, onDrag, pixelsPerMetre } from "./handles.js";
import { same } from "./merge.js";
import { frameOf, placesOf, withValue } from "./things.js";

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
      const style = { className: `plan-${kind}${draft.site.image ? " over-image" : ""}` };
      const shape = L.geoJSON(value, {
        style,
        pane: { floor: "plan", zone: "overlayPane", obstacle: "obstacles" }[kind],
      });
      return kind === "zone" ? label(shape, name, { direction: "center", className: "zone-name" }) : shape;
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
    if (Boolean(now.image) !== Boolean(picture?.image)) for (const drawn of layers.values()) drawn.value = null;
    picture = now;
    view.needle.style.rotate = `${-draft.layout.settings.north_deg}deg`;
  }

  function draw() {
    showPicture();
    const before = layers;
    layers = new Map(
      draft.things.map((thing) => {
        const drawn = before.get(thing.key);
        if (drawn?.value === thing.value) return [thing.key, drawn];
        const layer = layerOf(thing).on("click", (event) => {
          if (tools.active) return;
          L.DomEvent.stopPropagation(event);
          draft.select(thing.key);
          view.element.focus({ preventScroll: true });
        });
        return [thing.key, { value: thing.value, layer: layer.addTo(map) }];
      }),
    );
    for (const [key, drawn] of before) if (layers.get(key) !== drawn) drawn.layer.remove();
    showSelection();
  }

  function showSelection() {
    handles.clearLayers();
    for (const element of view.element.querySelectorAll(".selected")) element.classList.remove("selected");
    const thing = draft.selected;
    if (!thing) return;
    const { layer } = layers.get(thing.key);
    const mark = (one) => (one.eachLayer ? one.eachLayer(mark) : one.getElement()?.classList.add("selected"));
    mark(layer);
    if (me.isAdmin) for (const handle of handlesOf(thing, draft, map, layer)) handles.addLayer(handle);
  }

  draft.on("change", draw);
  draft.on("select", showSelection);
  map.on("zoomend", showSelection);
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

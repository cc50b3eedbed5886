// What stands on a plan. A thing is {kind, name, key, path, value}, where `path` leads from the layout to `value`.
import { linesOf, mapPlaces, rounded } from "./geometry.js";

export const KINDS = {
  ap: "Access point",
  receiver: "Receiver",
  transmitter: "Transmitter",
  entrance: "Entrance",
  zone: "Zone",
  floor: "Outline",
  obstacle: "Obstacle",
};
export const ARRAY = { measure: "angle", facing_deg: 0, antenna_spacing_m: 0.028 };
const UNSCALED_WIDTH_M = 30;

export function thingsOf({ settings, receivers }) {
  const thing = (kind, value, name, ...path) => ({ kind, value, name: name ?? KINDS[kind], path, key: path.join("/") });
  const shape = (one, at) => {
    const { kind, name } = one.properties;
    const unnamed = kind === "obstacle" && one.geometry.type.endsWith("LineString") ? "Wall" : null;
    return thing(kind, one, typeof name === "string" && name ? name : unnamed, "settings", "plan", "features", at);
  };
  return [
    ...settings.access_points.map((one, at) => thing("ap", one, one.name, "settings", "access_points", at)),
    ...receivers.map(({ id, settings: one }, at) => ({
      ...thing("receiver", one, one.name, "receivers", at, "settings"),
      id,
    })),
    ...["transmitter", "entrance"]
      .filter((kind) => settings[kind])
      .map((kind) => thing(kind, settings[kind], null, "settings", kind)),
    ...(settings.plan?.features ?? []).map(shape),
  ];
}

export const valueAt = (root, path) => path.reduce((value, key) => value?.[key], root);

export function withValue(root, [key, ...rest], value) {
  const changed = rest.length ? withValue(root[key], rest, value) : value;
  return Array.isArray(root) ? root.with(key, changed) : { ...root, [key]: changed };
}

export function without(layout, { path }) {
  const at = path.findIndex((key) => typeof key === "number");
  if (at < 0) return withValue(layout, path, null);
  return withValue(layout, path.slice(0, at), valueAt(layout, path.slice(0, at)).toSpliced(path[at], 1));
}

export const placesOf = ({ value }) =>
  value.geometry ? linesOf(value.geometry).flatMap((line) => line.points) : [[value.x_m, value.y_m]];

function replaced(value, change) {
  const tidy = (place) => change(place).map((metres) => rounded(metres));
  if ("geometry" in value) return { ...value, geometry: mapPlaces(value.geometry, tidy) };
  const [x_m, y_m] = tidy([value.x_m, value.y_m]);
  return { ...value, x_m, y_m };
}

export const moved = ({ value }, [byX, byY]) => replaced(value, ([x, y]) => [x + byX, y + byY]);

/** Everything but the picture, stretched about a place. */
export function stretched({ settings, receivers }, factor, [aboutX, aboutY]) {
  const stretch = (value) =>
    value && replaced(value, ([x, y]) => [aboutX + (x - aboutX) * factor, aboutY + (y - aboutY) * factor]);
  const { plan, access_points, transmitter, entrance } = settings;
  const others = plan?.other_features && {
    other_features: plan.other_features.map((one) => (one?.geometry ? stretch(one) : one)),
  };
  return {
    settings: {
      ...settings,
      plan: plan && { ...plan, features: plan.features.map(stretch), ...others },
      access_points: access_points.map(stretch),
      transmitter: stretch(transmitter),
      entrance: stretch(entrance),
    },
    receivers: receivers.map((one) => ({ ...one, settings: stretch(one.settings) })),
  };
}

/** Where the picture is drawn: at a guessed size, until it is scaled. */
export const frameOf = ({ site: { image }, layout }) =>
  image && (layout.settings.image_frame ?? { metres_per_px: UNSCALED_WIDTH_M / image.width_px, x_m: 0, y_m: 0 });

export function freeName(stem, taken, first = 1) {
  for (let number = first; ; number++) if (!taken.includes(`${stem} ${number}`)) return `${stem} ${number}`;
}

/** crypto.randomUUID needs HTTPS. */
const newId = () =>
  "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replaceAll("x", () =>
    (crypto.getRandomValues(new Uint8Array(1))[0] % 16).toString(16),
  );

/** Adds a thing at a place, or with a geometry, and selects it. */
export function add(draft, kind, where) {
  let { layout } = draft;
  const name = freeName(
    kind === "ap" ? "AP" : KINDS[kind],
    draft.things.map((thing) => thing.name),
  );
  const place = { x_m: where[0], y_m: where[1] };
  const set = (path, value) => draft.change(withValue(layout, path, value), { select: path.join("/") });
  const append = (path, value, ...inner) => {
    const list = valueAt(layout, path);
    draft.change(withValue(layout, path, [...list, value]), { select: [...path, list.length, ...inner].join("/") });
  };
  if (kind === "ap") append(["settings", "access_points"], { name, ...place, z_m: 0, bssids: [] });
  else if (kind === "transmitter") set(["settings", kind], { sender: null, ...layout.settings.transmitter, ...place });
  else if (kind === "entrance") set(["settings", kind], { radius_m: 0.5, ...layout.settings.entrance, ...place });
  else if (kind === "receiver") {
    // Receivers are usually bought alike, but each is calibrated alone.
    const {
      measure,
      facing_deg,
      antenna_spacing_m,
      carrier_hz = null,
      z_m = 0,
    } = layout.receivers.at(-1)?.settings ?? ARRAY;
    const alike = { measure, facing_deg: facing_deg == null ? null : 0, antenna_spacing_m, carrier_hz, z_m };
    const settings = { name, ...place, ...alike, antennas: [], phase_offsets_rad: [], range_offset_m: 0 };
    append(["receivers"], { id: newId(), settings }, "settings");
  } else {
    layout = withValue(
      layout,
      ["settings", "plan"],
      layout.settings.plan ?? { type: "FeatureCollection", features: [] },
    );
    append(["settings", "plan", "features"], {
      type: "Feature",
      properties: { kind, ...(kind === "zone" && { name }) },
      geometry: where,
    });
  }
}

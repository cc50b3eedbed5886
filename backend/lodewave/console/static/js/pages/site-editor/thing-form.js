// The form of whatever is selected.
import { get, me, post } from "../../api.js";
import { h } from "../../dom.js";
import { time, withUnit } from "../../format.js";
import { ask, confirm, field, fields } from "../../forms.js";
import { button, card, empty, notice, quiet, row } from "../../ui.js";
import { closed, linesOf } from "./geometry.js";
import { bound, naming, numbersIn, numeric } from "./inputs.js";
import { ARRAY, freeName, KINDS, valueAt, without, withValue } from "./things.js";
import { showTokens } from "../../receiver-tokens.js";

const MEASURES = [
  ["angle", "Bearings, with an antenna array"],
  ["toa", "Ranges, by time of flight"],
  ["passive", "Echoes of the transmitter"],
  [null, "Other equipment: it posts its own"],
];
const MOST_TYPED_LINES = 8;

const listOfNumbers = (isAllowed, otherwise) => ({
  show: (list) => list.join(", "),
  read(text) {
    if (!numbersIn(text).every(isAllowed)) throw new Error(otherwise);
    return numbersIn(text);
  },
});

async function pickBssids(draft, { path }) {
  const taken = draft.layout.settings.access_points.flatMap((one) => one.bssids);
  const heard = (await get("/bssids")).filter(
    (one) => !taken.includes(one.bssid) && [null, draft.site.id].includes(one.site_id),
  );
  if (!heard.length) {
    const advice =
      "No phone has lately heard one that is not placed yet. Walk near the access point with a paired phone, or type its BSSID.";
    return ask("Heard lately", empty("Nothing to pick", advice), "Close", null, { cancel: null });
  }
  const choice = ({ bssid, rssi_dbm, frequency_mhz, device_name, heard_at }) =>
    field(h("code", bssid), bssid, {
      type: "checkbox",
      hint: [
        `Up to ${withUnit(rssi_dbm, "dBm")}`,
        frequency_mhz && ` on ${withUnit(frequency_mhz / 1000, "GHz", 1)}`,
        `, by ${device_name}, `,
        time(heard_at),
      ],
    });
  await ask("Heard lately", h("div", { class: "stack heard" }, heard.map(choice)), "Add", (ticked) => {
    const bssids = [...valueAt(draft.layout, path).bssids, ...Object.keys(ticked).filter((bssid) => ticked[bssid])];
    draft.change(withValue(draft.layout, [...path, "bssids"], bssids));
  });
}

async function renewToken({ id, name }) {
  const consequence = "Its present token, if it has one, stops working at once.";
  const renewed = await confirm(`Make a new token for ${name}?`, consequence, "Make a new token", () =>
    post(`/receivers/${id}/token`),
  );
  if (renewed) await showTokens([renewed]);
}

function receiverFields(draft, thing, input) {
  const { measure, facing_deg } = thing.value;
  const isSaved = draft.saved.receivers.some(({ id }) => id === thing.id);
  function write(chosen) {
    const now = valueAt(draft.layout, thing.path);
    const array = {
      facing_deg: now.facing_deg ?? 0,
      antenna_spacing_m: now.antenna_spacing_m ?? ARRAY.antenna_spacing_m,
    };
    return withValue(draft.layout, thing.path, { ...now, measure: chosen || null, ...(chosen === "angle" && array) });
  }
  const isArray = measure === "angle";
  const gigahertz = { show: (hz) => hz && hz / 1e9, read: (text) => (text === "" ? null : Math.round(text * 1e9)) };
  return [
    input("Measures", "measure", { choices: MEASURES, write }),
    (isArray || facing_deg != null) &&
      fields(
        input("Facing (°)", "facing_deg", { ...numeric(-720, 720, isArray), hint: "Clockwise from up." }),
        isArray && input("Antenna spacing (m)", "antenna_spacing_m", { ...numeric(0.0001, 2), hint: "Measure yours." }),
      ),
    measure &&
      h(
        "details",
        h("summary", "Calibration"),
        h(
          "div",
          { class: "stack" },
          input("Carrier (GHz)", "carrier_hz", {
            ...numeric(0.1, 300, false),
            ...gigahertz,
            hint: "Needed where the capture does not say.",
          }),
          measure === "toa"
            ? input("Range offset (m)", "range_offset_m", numeric(-1e5, 1e5))
            : input("Antennas", "antennas", {
                ...listOfNumbers(
                  (one) => Number.isInteger(one) && one >= 0 && one < 256,
                  "give whole numbers from 0 to 255",
                ),
                hint: "The card's numbers, left to right when looking the way it faces.",
              }),
          isArray &&
            input("Phase offsets (rad)", "phase_offsets_rad", {
              ...listOfNumbers((one) => Math.abs(one) <= 13, "give radians, not degrees"),
              hint: "One for each antenna, such as 0, 2.83, 2.78.",
            }),
        ),
      ),
    measure === "passive" && !draft.layout.settings.transmitter && notice("Place the transmitter too.", "warn"),
    me.isAdmin &&
      (isSaved
        ? row(button("New token", () => renewToken(thing), "small"))
        : quiet("Its token and command are shown when you save.")),
  ];
}

function shapeFields(draft, { kind, value, path }) {
  const lines = linesOf(value.geometry);
  const corners = ({ path: inner, points, isRing }, index) =>
    bound(draft, `Corners${lines.length > 1 ? ` of part ${index + 1}` : ""} (m)`, [...path, "geometry", ...inner], {
      type: "textarea",
      rows: Math.min(points.length + 1, 7),
      hint: "One x, y on each line.",
      show: () => points.map((point) => point.join(", ")).join("\n"),
      read(text) {
        const typed = text
          .split("\n")
          .map(numbersIn)
          .filter((point) => point.length);
        if (typed.some((point) => point.length < 2 || point.length > Math.max(...points.map((one) => one.length)))) {
          throw new Error("give two numbers on each line, such as 4.5, 2");
        }
        if (typed.length < (isRing ? 3 : 2)) throw new Error(`give at least ${isRing ? "three" : "two"} corners`);
        return isRing ? closed(typed) : typed;
      },
    });
  function write(chosen) {
    const { properties } = valueAt(draft.layout, path);
    const name = chosen === "zone" &&
      !properties.name && {
        name: freeName(
          "Zone",
          draft.things.map((one) => one.name),
        ),
      };
    return withValue(draft.layout, [...path, "properties"], { ...properties, kind: chosen, ...name });
  }
  const choices = ["floor", "obstacle", "zone"].map((one) => [one, KINDS[one]]);
  return [
    kind === "zone" &&
      bound(draft, "Name", [...path, "properties", "name"], { ...naming(), hint: "Zones of one name count as one." }),
    lines.every((line) => line.isRing) && bound(draft, "Kind", [...path, "properties", "kind"], { choices, write }),
    lines.length <= MOST_TYPED_LINES && lines.map(corners),
  ];
}

function placeFields(draft, thing) {
  const { kind, path, key } = thing;
  const input = (label, name, options) => bound(draft, label, [...path, name], options);
  const isNamed = kind === "ap" || kind === "receiver";
  return [
    isNamed &&
      input(
        "Name",
        "name",
        naming(draft.things.filter((one) => one.kind === kind && one.key !== key).map((one) => one.name)),
      ),
    h(
      "div",
      { class: "fields tight" },
      input("x (m)", "x_m", numeric(-1e7, 1e7)),
      input("y (m)", "y_m", numeric(-1e7, 1e7)),
      isNamed &&
        input("Height (m)", "z_m", { ...numeric(-1e4, 1e4), hint: kind === "ap" ? "Above phones." : "Above targets." }),
      kind === "entrance" && input("Radius (m)", "radius_m", numeric(0, 1e4)),
    ),
    kind === "receiver" && receiverFields(draft, thing, input),
    kind === "transmitter" &&
      input("MAC address", "sender", {
        read: (text) => text.trim() || null,
        hint: "If empty, the busiest sender is taken.",
      }),
    kind === "ap" && [
      input("BSSIDs", "bssids", {
        type: "textarea",
        rows: 2,
        hint: "One on each line. They tell which site a phone is in.",
        show: (bssids) => bssids.join("\n"),
        read: (text) =>
          text
            .split(/[\n,;]/)
            .map((one) => one.trim())
            .filter(Boolean),
      }),
      me.isAdmin && row(button("Pick from those heard", () => pickBssids(draft, thing), "small")),
    ],
  ];
}

export async function erase(draft, thing) {
  const hasToken = draft.saved.receivers.some(({ id }) => id === thing.id);
  if (
    hasToken &&
    !(await confirm(`Delete ${thing.name}?`, "Its token ends when you save. What it measured stays.", "Delete"))
  )
    return;
  draft.change(without(draft.layout, thing), { select: null });
}

export function thingForm(draft, thing) {
  const content = h(
    "div",
    { class: "stack" },
    thing.value.geometry ? shapeFields(draft, thing) : placeFields(draft, thing),
  );
  const actions = [
    me.isAdmin && button("Delete", () => erase(draft, draft.selected), "small danger"),
    button("Close", () => draft.select(null), "small"),
  ];
  return card(KINDS[thing.kind], content, actions);
}

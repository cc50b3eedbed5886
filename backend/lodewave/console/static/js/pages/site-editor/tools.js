// The tools that take points on the map, clicked or typed.
import { fill, h } from "../../dom.js";
import { metres, place as placeText } from "../../format.js";
import { field, fields, form } from "../../forms.js";
import { at, L, placeOf } from "../../map.js";
import { button, card, quiet, row, toast } from "../../ui.js";
import { areaOf, closed, distance, rounded } from "./geometry.js";
import { pixelsPerMetre } from "./handles.js";
import { alignPicture, askForLength, setNorth } from "./measuring.js";
import { add, placesOf } from "./things.js";

const SNAP_PX = 8;

const placing = (kind, label, hint) => ({
  label,
  hints: [hint],
  needs: 1,
  use: (draft, [place]) => add(draft, kind, place),
});

function enclosing(kind, label, what) {
  function use(draft, points) {
    const [[x, y], [farX, farY]] = points;
    const corners =
      points.length > 2
        ? points
        : [
            [x, y],
            [farX, y],
            [farX, farY],
            [x, farY],
          ];
    if (points.length < 4 && areaOf(corners) === 0) return toast(`${label}: those corners enclose nothing.`, "warn");
    add(draft, kind, { type: "Polygon", coordinates: [closed(corners)] });
  }
  return {
    label,
    hints: [
      `Click the corners of ${what}.`,
      "Click the next corner, then finish. Two opposite corners make a rectangle.",
    ],
    use,
  };
}

/** A tool that `needs` no set number of points takes two or more, until it is finished. */
const TOOLS = {
  scale: {
    label: "Scale",
    hints: ["Click one end of a length that you know.", "Click its other end."],
    needs: 2,
    use: askForLength,
  },
  north: {
    label: "North",
    hints: ["Click any point, such as the tail of the north arrow.", "Click a point to its north."],
    needs: 2,
    use: setNorth,
  },
  align: {
    label: "Move the picture",
    hints: ["Click a point of the picture.", "Click where it belongs."],
    needs: 2,
    use: alignPicture,
  },
  floor: enclosing("floor", "Outline", "the floor"),
  wall: {
    label: "Wall",
    hints: [
      "Click where the wall starts. Leave gaps for doors.",
      "Click along the wall, then finish. Shift keeps it square.",
    ],
    use: (draft, coordinates) => add(draft, "obstacle", { type: "LineString", coordinates }),
  },
  obstacle: enclosing("obstacle", "Obstacle", "something that nobody walks through"),
  zone: enclosing("zone", "Zone", "an area whose visits you want to know"),
  ap: placing("ap", "Access point", "Click where the access point is."),
  receiver: placing("receiver", "Receiver", "Click where the receiver is."),
  transmitter: placing("transmitter", "Transmitter", "Click the fixed sender whose echoes show people with no device."),
  entrance: placing("entrance", "Entrance", "Click where people with no device come in."),
};
const GROUPS = {
  Measure: ["scale", "north"],
  Draw: ["floor", "wall", "obstacle", "zone"],
  Place: ["ap", "receiver", "transmitter", "entrance"],
};

export class Tools {
  active = null;
  points = [];
  hint = h("div", { class: "hint" });
  card = h("div", { hidden: true });
  #buttons = {};
  #corners = [];
  #readout = h("span", { class: "quiet wide-only" });
  #sketch = L.polyline([], { className: "sketch", interactive: false, pane: "shadowPane" });
  #dots = L.layerGroup();

  constructor(draft, view) {
    [this.draft, this.view] = [draft, view];
    const choose = (name, event) => {
      if (this.active === TOOLS[name]) return this.finish();
      this.start(name);
      // A click with no count came from the keyboard.
      if (event.detail === 0) this.card.querySelector("input").focus();
    };
    const toolButton = (name) =>
      (this.#buttons[name] = button(TOOLS[name].label, (event) => choose(name, event), "small"));
    this.bar = h(
      "div",
      { class: "tools" },
      Object.entries(GROUPS).map(([title, names]) =>
        h("div", { class: "row", role: "group", "aria-label": title }, quiet(title), names.map(toolButton)),
      ),
    );
    view.map.addLayer(this.#sketch).addLayer(this.#dots);
    view.map.on("mousemove", ({ latlng, originalEvent }) =>
      this.#follow(this.#snapped(placeOf(latlng), originalEvent)),
    );
    draft.on("change select", () => this.active || this.#showHint());
    this.#show();
  }

  /** `options` go to the tool's `use`. */
  start(name, options) {
    this.finish();
    this.draft.select(null);
    [this.active, this.options, this.#corners] = [TOOLS[name], options, this.draft.things.flatMap(placesOf)];
    const position = fields(
      ...["x", "y"].map((axis) => field(`${axis} (m)`, null, { type: "number", required: true, "data-axis": axis })),
    );
    const inputs = [...position.querySelectorAll("input")];
    const typing = form(
      [quiet("Click the map, or type each point."), position],
      "Add point",
      () => {
        const place = inputs.map((input) => input.valueAsNumber);
        typing.reset();
        inputs[0].focus();
        this.#add(place);
      },
      { kind: "", beside: !this.active.needs && button("Finish shape", () => this.finish()) },
    );
    fill(this.card, card(this.active.label, typing));
    this.#show();
  }

  click(place, event) {
    const isNear = (point) => point && distance(point, place) * pixelsPerMetre(this.view.map) < SNAP_PX;
    const { points, active } = this;
    if (isNear(points.at(-1))) return points.length > 1 && this.finish();
    if (!active.needs && points.length > 2 && isNear(points[0])) {
      if (active === TOOLS.wall) points.push(points[0]);
      return this.finish();
    }
    this.#add(this.#snapped(place, event));
  }

  /** Uses the points so far, if they are enough, and puts the tool away. */
  finish() {
    const { active, points, options } = this;
    this.cancel();
    if (active && points.length >= (active.needs ?? 2)) {
      active.use(this.draft, points, this.view, options);
      this.draft.emit("added");
    }
  }

  /** For a page that is going. */
  keep() {
    this.draft.mute();
    if (this.points.length > 1 && !this.active.needs) this.active.use(this.draft, this.points.splice(0));
  }

  cancel() {
    [this.active, this.points] = [null, []];
    this.#show();
  }

  /** Whether there was a point to take back. */
  takeBack() {
    if (!this.points.pop()) return false;
    this.#show();
    return true;
  }

  #add(place) {
    if (this.points.length && distance(place, this.points.at(-1)) === 0) return;
    if (this.points.push(place) === this.active.needs) this.finish();
    else this.#show();
  }

  #snapped(place, { shiftKey }) {
    const last = this.points.at(-1);
    if (this.active && !this.active.needs) {
      const reachM = SNAP_PX / pixelsPerMetre(this.view.map);
      const corner = this.#corners.find((one) => distance(one, place) < reachM);
      if (corner) return corner.slice(0, 2);
    }
    const [x, y] = place.map((value) => rounded(value, this.active?.needs === 2 ? 4 : 2));
    if (!shiftKey || !last) return [x, y];
    return Math.abs(x - last[0]) > Math.abs(y - last[1]) ? [x, last[1]] : [last[0], y];
  }

  #follow(place) {
    const last = this.points.at(-1);
    this.#sketch.setLatLngs(last ? [...this.points, place].map(at) : []);
    this.#readout.textContent = last ? metres(distance(last, place), 2) : placeText({ x_m: place[0], y_m: place[1] });
  }

  #show() {
    for (const [name, element] of Object.entries(this.#buttons))
      element.setAttribute("aria-pressed", this.active === TOOLS[name]);
    this.view.element.classList.toggle("pointing", Boolean(this.active));
    this.card.hidden = !this.active;
    this.#readout.textContent = "";
    this.#sketch.setLatLngs(this.points.map(at));
    this.#dots.clearLayers();
    for (const point of this.points) {
      this.#dots.addLayer(
        L.circleMarker(at(point), { radius: 4, className: "sketch-point", interactive: false, pane: "shadowPane" }),
      );
    }
    this.#showHint();
    this.draft.emit("tool");
  }

  #showHint() {
    const { active, points } = this;
    const text = active ? active.hints[Math.min(points.length, active.hints.length - 1)] : nextStep(this.draft);
    const finish =
      active && !active.needs && points.length > 1 && button("Finish", () => this.finish(), "small primary");
    fill(
      this.hint,
      h("span", { role: "status" }, text),
      row(this.#readout, finish, active && button("Cancel", () => this.cancel(), "small")),
    );
  }
}

function nextStep({ site, layout, things, selected }) {
  if (selected?.value.geometry)
    return "Drag a corner, an edge's middle or the whole. Double-click a corner to remove it.";
  if (selected)
    return `Drag it, or use the arrow keys.${selected.value.facing_deg == null ? "" : " Drag the round handle to turn it."}`;
  if (site.image && !layout.settings.image_frame) return "The picture has no scale yet. Choose Scale.";
  if (!site.image && !things.length) return "Add a picture of the floor, or start with the outline.";
  if (!things.some(({ kind }) => kind === "ap" || kind === "receiver"))
    return "Place an access point for phones, or receivers for any sender.";
  return "Choose a tool, or click something to change it.";
}

// What two points on the map can set: the scale, north, and the picture's place.
import { metres } from "../../format.js";
import { ask, field } from "../../forms.js";
import { toast } from "../../ui.js";
import { fitDraft } from "./drawing.js";
import { bearingTo, distance, rounded } from "./geometry.js";
import { frameOf, stretched, withValue } from "./things.js";

/** `pictureAlone` is for a picture that comes after what is drawn. */
export async function askForLength(draft, ends, view, { pictureAlone = false } = {}) {
  const [frame, drawnM] = [frameOf(draft), distance(...ends)];
  const isScaled = !frame || draft.layout.settings.image_frame;
  const hint = isScaled
    ? `On the map it is now ${metres(drawnM, 2)}.`
    : "A long wall gives a better scale than a door.";
  const content = [
    field("Real length (m)", "length_m", { type: "number", required: true, min: 0.01, max: 100000, hint }),
    frame &&
      draft.things.length > 0 &&
      field("Stretch what is drawn and placed along with the picture", "all", {
        type: "checkbox",
        value: !pictureAlone,
      }),
  ];
  await ask("How far apart are the two points?", content, "Set scale", ({ length_m, all }) => {
    const factor = length_m / drawnM;
    let layout =
      all || !frame ? stretched(draft.layout, factor, frame ? [frame.x_m, frame.y_m] : [0, 0]) : draft.layout;
    if (frame) {
      const metres_per_px = Number((frame.metres_per_px * factor).toPrecision(6));
      layout = withValue(layout, ["settings", "image_frame"], { ...frame, metres_per_px });
    }
    draft.change(layout);
    fitDraft(draft, view);
  });
}

export function setNorth(draft, [tail, tip]) {
  draft.change(withValue(draft.layout, ["settings", "north_deg"], rounded(360 - bearingTo(tail, tip), 1) % 360));
  toast("North is set: see the needle on the map.");
}

export function alignPicture(draft, [[x, y], [toX, toY]]) {
  const frame = frameOf(draft);
  const aligned = { ...frame, x_m: rounded(frame.x_m + toX - x), y_m: rounded(frame.y_m + toY - y) };
  draft.change(withValue(draft.layout, ["settings", "image_frame"], aligned));
}

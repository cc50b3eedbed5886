// Pictures and GeoJSON plans coming in, and a draft going out.
import { remove, upload } from "../../api.js";
import { h } from "../../dom.js";
import { count, percent } from "../../format.js";
import { ask, confirm, field } from "../../forms.js";
import { hasKind, isShape, tidyPlan } from "../../plan.js";
import { boundsOf } from "./geometry.js";
import { freeName, placesOf, withValue } from "./things.js";

const MOST_MIB = { json: 80, picture: 32 };
const FRAME = ["settings", "image_frame"];

function requireSize(file, kind) {
  if (file.size > MOST_MIB[kind] * 2 ** 20)
    throw new Error(`${file.name} is larger than the limit of ${MOST_MIB[kind]} MiB`);
}

/** What a file holds, in UTF-8, UTF-16 or Windows-1252; or undefined if that is not JSON. */
export async function jsonIn(file) {
  requireSize(file, "json");
  const bytes = new Uint8Array(await file.arrayBuffer());
  for (const encoding of ["utf-8", "utf-16le", "utf-16be", "windows-1252"]) {
    try {
      return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
    } catch {
      // Another encoding may fit.
    }
  }
}

/** A picture is too large for a draft, so it is stored at once. Resolves to whether it was. */
export async function addPicture(draft, file, onProgress) {
  requireSize(file, "picture");
  const before = draft.site.image;
  if (before && !(await confirm("Replace the picture?", "This takes effect at once, and cannot be undone.", "Replace")))
    return false;
  const image = await upload("PUT", `/sites/${draft.site.id}/image`, file, {
    onProgress: (share) => onProgress(`Sending, ${percent(share)}`),
  });
  await draft.refresh();
  const [frame, places] = [draft.layout.settings.image_frame, draft.things.flatMap(placesOf)];
  if (before && frame) {
    draft.change(
      withValue(draft.layout, [...FRAME, "metres_per_px"], frame.metres_per_px * (before.width_px / image.width_px)),
    );
  } else if (!before && places.length) {
    // It starts under what is drawn, which may be far from the origin.
    const [[x_m, y_m], [farX]] = boundsOf(places);
    draft.change(withValue(draft.layout, FRAME, { metres_per_px: Math.max(farX - x_m, 5) / image.width_px, x_m, y_m }));
  } else if (frame) draft.change(withValue(draft.layout, FRAME, null));
  return true;
}

export async function removePicture(draft) {
  const consequence = "This takes effect at once, and cannot be undone. What is drawn and placed stays.";
  if (await confirm("Remove the picture?", consequence, "Remove", () => remove(`/sites/${draft.site.id}/image`)))
    await draft.refresh();
}

/** What the server would refuse goes to `other_features`, where it is stored and exported but not used. */
export async function addPlan(draft, file) {
  const given = await jsonIn(file);
  const plan = tidyPlan(given);
  if (given?.format === "lodewave-site") throw new Error(`${file.name} is a whole site; import it on the Sites page`);
  if (!plan) throw new Error(`${file.name} is not a PNG, a JPEG or a GeoJSON plan; save a PDF, SVG or HEIC as a PNG`);
  const shapes = new Set(plan.features.filter((one) => isShape(one?.geometry)));
  const places = [...shapes].flatMap((value) => placesOf({ value }));
  if (!places.length) throw new Error(`${file.name} holds no polygon and no line`);
  const [low, high] = boundsOf(places);
  if (!(Math.max(high[0] - low[0], high[1] - low[1]) >= 0.5)) {
    throw new Error(`${file.name} seems to be in longitude and latitude; give its coordinates as numbers of metres`);
  }
  const [old, kindless] = [draft.layout.settings.plan, [...shapes].filter((one) => !hasKind(one)).length];
  const unusable = plan.features.length - shapes.size;
  const questions = [
    old?.features.length > 0 &&
      field("What is drawn already", "old", {
        choices: [
          ["keep", "Keep it"],
          ["drop", "Replace it"],
        ],
      }),
    kindless > 0 &&
      field(`${count(kindless, "shape")} of no known kind`, "kind", {
        choices: [
          ["", "Keep aside, unused"],
          ["obstacle", "Use as obstacles"],
          ["zone", "Use polygons as zones"],
        ],
      }),
    unusable > 0 && h("p", `Kept aside, being neither polygons nor lines: ${count(unusable, "feature")}.`),
  ].filter(Boolean);
  const answers = questions.length ? await ask(`Add ${file.name}`, questions, "Add", (values) => values) : {};
  if (!answers) return false;

  const kept = answers.old === "drop" ? null : old;
  const features = [...(kept?.features ?? [])];
  const others = [kept?.other_features ?? [], plan.other_features ?? []].flat();
  const names = [...features, ...shapes].map((one) => one.properties.name);
  for (const one of plan.features) {
    const fits =
      shapes.has(one) && answers.kind && (answers.kind === "obstacle" || one.geometry.type.endsWith("Polygon"));
    if (!(shapes.has(one) && hasKind(one)) && !fits) {
      others.push(one);
      continue;
    }
    const properties = { ...one.properties };
    if (!hasKind(one))
      Object.assign(properties, properties.kind != null && { original_kind: properties.kind }, { kind: answers.kind });
    if (properties.kind === "zone" && !properties.name) names.push((properties.name = freeName("Zone", names)));
    features.push({ ...one, properties });
  }
  const joined = { ...kept, ...plan, features, ...(others.length && { other_features: others }) };
  draft.change(withValue(draft.layout, ["settings", "plan"], joined), { select: null });
  return true;
}

/** As a file that the Sites page imports. It lacks the picture. */
export function downloadDraft({ layout: { settings, receivers } }) {
  const file = { format: "lodewave-site", version: 1, settings, receivers: receivers.map((one) => one.settings) };
  h("a", { href: URL.createObjectURL(new Blob([JSON.stringify(file)])), download: "site-draft.json" }).click();
}

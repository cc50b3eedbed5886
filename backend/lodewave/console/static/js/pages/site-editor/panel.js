// Beside the map: what is selected, or else the site's own settings; and a list of all that is on the plan.
import { me } from "../../api.js";
import { fill, h } from "../../dom.js";
import { count, metres } from "../../format.js";
import { dropZone } from "../../forms.js";
import { button, card, notice, quiet, row } from "../../ui.js";
import { bringIntoView, fitDraft } from "./drawing.js";
import { addPicture, addPlan, removePicture } from "./files.js";
import { bound, naming, numeric } from "./inputs.js";
import { thingForm } from "./thing-form.js";
import { KINDS } from "./things.js";

const MOST_UNFOLDED = 20;
const MOST_LISTED = 500;

function planCard(draft, view, tools, signal) {
  const [progress, about] = [h("p", { role: "status", hidden: true }), h("div", { class: "stack" })];
  const tell = (text) => ([progress.textContent, progress.hidden] = [text, !text]);
  async function take(files) {
    for (const file of files) {
      const [first] = new Uint8Array(await file.slice(0, 1).arrayBuffer());
      const isPicture =
        first === 0x89 || (first === 0xff && /^image\/|^$/.test(file.type) && !/json$/i.test(file.name));
      const pictureAlone = draft.things.length > 0;
      if (!(await (isPicture ? addPicture(draft, file, tell) : addPlan(draft, file)).finally(() => tell("")))) continue;
      if (signal.aborted) return;
      fitDraft(draft, view);
      if (isPicture) tools.start("scale", { pictureAlone });
    }
  }
  function show() {
    const [{ image }, { image_frame: frame, plan }] = [draft.site, draft.layout.settings];
    const size =
      image &&
      frame &&
      [image.width_px, image.height_px].map((pixels) => metres(pixels * frame.metres_per_px)).join(" by ");
    const aside = plan?.other_features?.length;
    fill(
      about,
      image &&
        (size
          ? `The picture covers ${size}.`
          : notice("The picture has no scale yet, so lengths are a guess.", "warn")),
      image &&
        me.isAdmin &&
        row(
          frame && button("Move picture", () => tools.start("align"), "small"),
          button("Remove picture", () => removePicture(draft), "small danger"),
        ),
      aside > 0 && quiet(`Kept aside from an imported plan, and not used: ${count(aside, "feature")}.`),
    ).hidden = !image && !aside;
  }
  draft.on("change", show);
  show();
  const text = "Drop a picture of the floor (PNG or JPEG), or a GeoJSON plan in metres.";
  const zone =
    me.isAdmin && dropZone(text, take, { signal, accept: ".png,.jpg,.jpeg,.geojson,.json", multiple: false });
  return (zone || !about.hidden) && card("Plan", h("div", { class: "stack" }, about, zone, progress));
}

const siteForm = (draft) =>
  card(
    "Site",
    h(
      "div",
      { class: "stack" },
      bound(draft, "Site name", ["settings", "name"], naming()),
      bound(draft, "Compass bearing of up (°)", ["settings", "north_deg"], {
        ...numeric(-360, 360),
        hint: "What a magnetic compass reads when it points up the plan. Only phones need it.",
      }),
      bound(draft, "Keep unknown senders", ["settings", "keep_unknown_senders"], {
        type: "checkbox",
        hint: "Store and follow senders that are tied to no device, passers-by included.",
      }),
    ),
  );

function list(draft, view) {
  const element = h("div", { class: "things" });
  const isOpen = {};
  function item(thing, selectedKey) {
    const choose = button(
      thing.name,
      () => {
        draft.select(thing.key);
        bringIntoView(thing, view);
      },
      "small",
    );
    choose.dataset.key = thing.key;
    choose.setAttribute("aria-pressed", thing.key === selectedKey);
    return choose;
  }
  function show() {
    const selectedKey = draft.selected?.key;
    const groups = Object.entries(KINDS).map(([kind, title]) => {
      const things = draft.things.filter((thing) => thing.kind === kind);
      const open = isOpen[kind] ?? things.length <= MOST_UNFOLDED;
      const ontoggle = ({ target }) => (target.open !== open || kind in isOpen) && (isOpen[kind] = target.open);
      return (
        things.length > 0 &&
        h(
          "details",
          { open, ontoggle },
          h("summary", count(things.length, title.toLowerCase())),
          row(
            things.slice(0, MOST_LISTED).map((thing) => item(thing, selectedKey)),
            things.length > MOST_LISTED && quiet("Choose the rest on the map."),
          ),
        )
      );
    });
    keepingFocus(element, "data-key", draft.things.length ? groups : quiet("Nothing is drawn or placed yet."));
  }
  draft.on("change select", show);
  show();
  return card(
    "On the plan",
    element,
    button("Show all", () => fitDraft(draft, view), "small"),
  );
}

/** Fills an element afresh, and gives the focus back to its like. */
function keepingFocus(element, attribute, content) {
  const focused = element.contains(document.activeElement) && document.activeElement.getAttribute(attribute);
  fill(element, content);
  if (focused) element.querySelector(`[${attribute}="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
}

export function sidePanel(draft, view, tools, coverage, signal) {
  const [selection, settings] = [h("div", { class: "selection" }), h("div")];
  function show({ typed } = {}) {
    if (typed) return;
    const thing = draft.selected;
    const hadFocus = selection.contains(document.activeElement);
    keepingFocus(selection, "name", thing && thingForm(draft, thing));
    keepingFocus(settings, "name", siteForm(draft));
    selection.hidden = !thing;
    if (hadFocus && !thing) view.element.focus({ preventScroll: true });
  }
  draft.on("change select", show);
  draft.on("select added", () => draft.selected && selection.parentElement?.scrollTo(0, 0));
  draft.on("added", () => {
    // A new thing's name is the next thing to type, but not where that would raise a keyboard over the map.
    const name = matchMedia("(pointer: fine)").matches && selection.querySelector('[name$="/name"]');
    if (!document.querySelector("dialog[open]")) (name || view.element).focus({ preventScroll: true });
    if (name) name.select();
  });
  show();
  const plan = planCard(draft, view, tools, signal);
  // The plan comes first only until there is something on it.
  const [early, late] = [h("div"), h("div")];
  function arrange() {
    const [used, unused] = draft.things.length ? [late, early] : [early, late];
    if (plan && plan.parentElement !== used) used.append(plan);
    [used.hidden, unused.hidden] = [!plan, true];
  }
  draft.on("change", arrange);
  arrange();
  return [selection, early, coverage, list(draft, view), late, settings];
}

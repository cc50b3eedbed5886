// The least error that the receivers allow, over the floor, for the layout as it is drawn.
import { get, me, post } from "../../api.js";
import { colour, fill, h } from "../../dom.js";
import { metres, sentence } from "../../format.js";
import { field } from "../../forms.js";
import { at, L } from "../../map.js";
import { card, facts, notice, quiet } from "../../ui.js";
import { same } from "./merge.js";
import { frameOf } from "./things.js";

const CELLS = 100;
/** Up to how many metres, in which colour, how strongly. */
const BANDS = [
  [0.5, "accent", 0.55],
  [1, "accent", 0.36],
  [2, "accent", 0.18],
  [5, "warn", 0.25],
  [Infinity, "bad", 0.35],
];

function pictureOf({ bound_m, on_floor, x_m, y_m }) {
  const canvas = h("canvas", { width: x_m.length, height: y_m.length });
  const [pen, colours] = [canvas.getContext("2d"), BANDS.map(([, name]) => colour(name))];
  bound_m.forEach((bounds, row) =>
    bounds.forEach((bound, column) => {
      if (!on_floor[row][column]) return;
      const band = BANDS.findIndex(([most]) => (bound ?? Infinity) <= most);
      [pen.fillStyle, pen.globalAlpha] = [colours[band], BANDS[band][2]];
      pen.fillRect(column, y_m.length - 1 - row, 1, 1);
    }),
  );
  return canvas.toDataURL();
}

const legend = () =>
  h(
    "div",
    { class: "legend" },
    BANDS.map(([most, name, opacity], band) =>
      h(
        "span",
        h("i", { class: "band", style: { background: `var(--${name})`, opacity } }),
        most < Infinity ? `≤ ${metres(most, most < 1 ? 1 : 0)}` : `> ${metres(BANDS[band - 1][0], 0)}`,
      ),
    ),
  );

export function coverageCard(draft, { map }, signal) {
  const body = h("div", { class: "coverage" }, quiet("Working it out…"));
  const toggle = field("On the map", null, { type: "checkbox", value: true, onchange: () => paint() });
  map.createPane("coverage").style.zIndex = 350;
  let overlay, shown, asked, wanted, isAsking;

  function paint() {
    const before = overlay;
    overlay = null;
    if (shown && shown.status !== "too_few" && toggle.querySelector("input").checked) {
      const { x_low_m, y_low_m, x_high_m, y_high_m } = shown.area;
      overlay = L.imageOverlay(pictureOf(shown), [at([x_low_m, y_low_m]), at([x_high_m, y_high_m])], {
        pane: "coverage",
      }).addTo(map);
    }
    before?.remove();
  }

  const summary = ({ status, message, median_m, p90_m }) =>
    status === "too_few"
      ? quiet(message)
      : [
          facts(
            ...[
              ["Half of the floor", median_m],
              ["90% of the floor", p90_m],
            ].map(([share, bound]) => [
              share,
              bound == null ? "no fix" : `within ${metres(bound, bound < 10 ? 2 : 0)}`,
            ]),
          ),
          legend(),
          status === "gaps" && notice(message, "warn"),
          h(
            "small",
            "The least RMS error of one fix by typical receivers, were no path blocked. Real errors are larger.",
          ),
        ];

  /** One request at a time, always for the latest layout. */
  async function update({ layout = draft.layout } = {}) {
    // Without what the bound ignores, which may be half typed.
    const ignored = { antennas: [], phase_offsets_rad: [], facing_deg: 0 };
    const receivers = layout.receivers.map(({ id, settings }) => ({
      id,
      settings: { ...settings, ...ignored, name: id },
    }));
    const image_frame = frameOf({ site: draft.site, layout });
    wanted = { settings: { name: "Draft", plan: layout.settings.plan, image_frame }, receivers };
    if (isAsking) return;
    isAsking = true;
    while (!same(wanted, asked) && !signal.aborted) {
      const path = `/sites/${draft.site.id}/coverage`;
      asked = wanted;
      try {
        if (!asked.receivers.length)
          shown = {
            status: "too_few",
            message: "With two receivers or more, this shows how well they cover the floor.",
          };
        else shown = await (me.isAdmin ? post(path, asked, { cells: CELLS }) : get(path, { cells: CELLS }));
        fill(body, summary(shown));
      } catch (error) {
        shown = null;
        fill(body, notice(sentence(error.message), "warn"));
      }
      if (!signal.aborted) paint();
    }
    if (!shown) asked = null;
    isAsking = false;
  }

  draft.on("change preview", update);
  addEventListener("themechange", paint, { signal });
  update();
  return card("Coverage", body, toggle);
}

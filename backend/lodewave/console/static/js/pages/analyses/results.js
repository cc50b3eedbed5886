// A job's results: the answer first, then how far to trust it, then the rest.
import { h } from "../../dom.js";
import { bearing, count, degrees, duration, metres, number, percent } from "../../format.js";
import { button, notice, row, statusBadge } from "../../ui.js";
import { prose } from "../admin/parts.js";
import { folded, recordsTable, valuesOf, valueText } from "./values.js";

const MOST_UNFOLDED = 3;
const AT_ONCE = 50;

const plusOrMinus = (value, deviation) => `${value} ±\u00a0${deviation}`;

/** Each gives the answer in a line, or nothing if the result has none. */
const ANSWERS = {
  inspect: (one) =>
    `${count(one.packets, "packet")}, ${count(one.antennas, "antenna")}, ${count(one.subcarriers, "subcarrier")}`,
  angles: ({ angles_deg: angles }) =>
    angles?.length > 0 && `${angles.length > 1 ? "Sources" : "A source"} at ${valueText("angles_deg", angles)}`,
  range: (one) => one.range_m != null && plusOrMinus(metres(one.range_m, 2), valueText("sd_m", one.sd_m)),
  locate({ x_m, y_m, covariance_m2: covariance }) {
    if (x_m == null) return null;
    const place = `x\u00a0${metres(x_m, 2)}, y\u00a0${metres(y_m, 2)}`;
    return covariance ? plusOrMinus(place, valueText("sd_m", Math.sqrt(covariance[0][0] + covariance[1][1]))) : place;
  },
  track({ track }) {
    if (!track?.length) return null;
    const median = track.map(({ sd_m }) => sd_m).sort((one, other) => one - other)[track.length >> 1];
    const lasting = duration(track.at(-1).t_s - track[0].t_s);
    return `${count(track.length, "position")} over ${lasting}, typically ±\u00a0${valueText("sd_m", median)}`;
  },
  calibrate: (one) =>
    one.exponent != null
      ? `${valueText("reference_dbm", one.reference_dbm)} at 1\u00a0m, exponent ${number(one.exponent, 2)}`
      : one.phase_offsets_rad?.length > 0 && `Phase offsets ${valueText("offsets_rad", one.phase_offsets_rad)}`,
  coverage: (one) =>
    one.share_within != null && `${percent(one.share_within)} of the area can be within ${metres(one.within_m)}`,
  walk({ steps, distance_m, estimate }) {
    const walked = `${count(steps, "step")}, ${metres(distance_m)}`;
    if (estimate?.status !== "resolved") return walked;
    const direction = plusOrMinus(bearing(estimate.bearing_deg), degrees(estimate.within_deg));
    return `${walked}, ending ${metres(estimate.range_m)} from the access point at ${direction}`;
  },
};

const verdictOf = (result) => (result.status ? result : (result.estimate ?? {}));
const answerOf = (analysis, result) => ANSWERS[analysis]?.(result) || "No answer";
const nameOf = ({ file, files, fix, receiver }) =>
  [file ?? files?.join(", "), fix != null && `fix ${fix}`, receiver].filter(Boolean).join(", ");

function body(result) {
  const { status, message, ...rest } = result;
  const verdict = verdictOf(result);
  const doubted = !["ok", "resolved"].includes(verdict.status);
  let sources = null;
  if (rest.angles_deg?.length) {
    sources = recordsTable(
      rest.angles_deg.map((angle_deg, n) => ({ angle_deg, sd_deg: rest.sd_deg?.[n], power_db: rest.power_db?.[n] })),
    );
    Object.assign(rest, {
      angles_deg: null,
      sd_deg: null,
      power_db: null,
      solutions_deg: rest.solutions_deg?.length > 1 ? rest.solutions_deg : null,
    });
  }
  return [
    verdict.message && (doubted ? notice(prose(verdict.message), "warn") : h("div", prose(verdict.message))),
    sources,
    valuesOf(rest),
  ];
}

export function resultList(analysis, results) {
  const status = (result) => verdictOf(result).status && statusBadge(verdictOf(result).status);
  if (results.length <= MOST_UNFOLDED) {
    return results.map((result) =>
      h(
        "div",
        { class: "result stack" },
        h(
          "div",
          row(h("small", { class: "file-name" }, nameOf(result)), status(result)),
          h("p", { class: "answer" }, answerOf(analysis, result)),
        ),
        body(result),
      ),
    );
  }
  const list = h("div", { class: "result stack" });
  const line = (result) => [
    h("strong", answerOf(analysis, result)),
    " ",
    status(result),
    h("br"),
    h("small", { class: "file-name" }, nameOf(result)),
  ];
  const more = button("Show more results", showMore);
  function showMore() {
    const shown = list.children.length;
    list.append(...results.slice(shown, shown + AT_ONCE).map((result) => folded(line(result), () => body(result))));
    more.hidden = list.children.length === results.length;
  }
  showMore();
  return [list, more];
}

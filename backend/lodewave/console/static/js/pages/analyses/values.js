// Any result as labelled values. A key's ending gives its unit, so a new field needs no code here.
import { fill, h } from "../../dom.js";
import { number, percent, words } from "../../format.js";
import { facts, table } from "../../ui.js";
import { nothing } from "../admin/parts.js";

const MOST_ROWS = 200;
const MOST_LISTED = 16;
// With the digits to show.
const UNITS = {
  m: ["\u00a0m", 2],
  deg: ["°", 1],
  s: ["\u00a0s", 2],
  db: ["\u00a0dB", 1],
  dbm: ["\u00a0dBm", 1],
  ns: ["\u00a0ns", 1],
  mps: ["\u00a0m/s", 2],
  rad: ["\u00a0rad", 3],
  mhz: ["\u00a0MHz", 0],
  hz: ["\u00a0Hz", 0],
};
const SHARES = ["explained", "share_within", "probabilities", "leg_probabilities", "probability"];
const LABELS = {
  t_s: "Time",
  x_m: "x",
  y_m: "y",
  z_m: "z",
  sd_m: "Deviation",
  sd_deg: "Deviation",
  sd_rad: "Deviation",
  range_sd_m: "Range's deviation",
  snr_db: "Signal to noise",
  bssid: "BSSID",
  p90_m: "90th percentile",
  excess_m: "Excess path",
  unambiguous_m: "Unambiguous up to",
  r1_m: "Range before",
  r2_m: "Range after",
  reference_dbm: "Signal at 1 m",
  reference_sd_db: "Signal's deviation",
  exponent_sd: "Exponent's deviation",
  combined_sd_rad: "Their deviations",
  major_m: "Half length",
  minor_m: "Half width",
  major_deg: "Direction",
  ellipse: "Error ellipse",
  max_tilt_deg: "Largest tilt",
  explained: "Explained by these sources",
  within_deg: "Within",
  live: "From the past only",
};
// Shown elsewhere, or only of use to a program.
const LEFT_OUT = ["file", "files", "warnings", "covariance_m2", "profile", "grid", "session_id"];

const unitOf = (key) => (key.includes("_") ? UNITS[key.split("_").at(-1)] : null);
const isRecord = (value) => value?.constructor === Object;
const isTable = (value) => Array.isArray(value) && isRecord(value[0]);
const isShown = ([key, value]) => !LEFT_OUT.includes(key) && value != null && value.length !== 0;

function labelOf(key) {
  const text = words(unitOf(key) ? key.replace(/_[^_]+$/, "") : key);
  return LABELS[key] ?? text[0].toUpperCase() + text.slice(1);
}

export function valueText(key, value) {
  if (value == null || value.length === 0) return "–";
  if (Array.isArray(value)) {
    const listed = value
      .slice(0, MOST_LISTED)
      .map((one) => valueText(key, one))
      .join(Array.isArray(value[0]) ? "; " : ", ");
    return value.length > MOST_LISTED ? `${listed} and ${number(value.length - MOST_LISTED)} more` : listed;
  }
  if (isRecord(value))
    return Object.entries(value)
      .filter(isShown)
      .map(([name, one]) => `${labelOf(name)} ${valueText(name, one)}`)
      .join(", ");
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "string") return key === "status" ? words(value) : value;
  if (SHARES.includes(key)) return percent(value);
  if (key.endsWith("_hz") && value >= 1e8) return `${number(value / 1e9, 3)}\u00a0GHz`;
  const [unit, digits] = unitOf(key) ?? ["", Number.isInteger(value) ? 0 : 2];
  // A small deviation must not read as none.
  return number(value, /(^|_)sd_/.test(key) && value < 10 ** -digits ? Math.min(digits + 1, 3) : digits) + unit;
}

export function recordsTable(records) {
  const shown = records.slice(0, MOST_ROWS);
  const keys = [
    ...new Set(
      shown.flatMap((record) =>
        Object.entries(record)
          .filter(isShown)
          .map(([key]) => key),
      ),
    ),
  ];
  const column = (key) => [
    labelOf(key),
    (record) => valueText(key, record[key]),
    typeof shown[0][key] === "number" ? "number" : null,
  ];
  return [
    table(keys.map(column), shown),
    records.length > MOST_ROWS && nothing(`The first ${MOST_ROWS}. The JSON has them all.`),
  ];
}

/** Built when it is first opened, since a job can have thousands. */
export function folded(summary, build) {
  const content = h("div", { class: "stack" });
  return h("details", { ontoggle: () => content.firstChild ?? fill(content, build()) }, h("summary", summary), content);
}

export function valuesOf(record) {
  const entries = Object.entries(record).filter(isShown);
  const isNested = ([, value]) => isRecord(value) || isTable(value);
  return [
    facts(...entries.filter((entry) => !isNested(entry)).map(([key, value]) => [labelOf(key), valueText(key, value)])),
    entries
      .filter(isNested)
      .map(([key, value]) =>
        isTable(value)
          ? folded(`${labelOf(key)} (${number(value.length)})`, () => recordsTable(value))
          : folded(labelOf(key), () => valuesOf(value)),
      ),
  ];
}

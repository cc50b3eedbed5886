// An analysis's options as fields, from the API's description of them.
import { h } from "../../dom.js";
import { words } from "../../format.js";
import { field, fields } from "../../forms.js";
import { prose } from "../admin/parts.js";

const SELDOM_NEEDED = [
  "seed",
  "stream",
  "sender",
  "floor_db",
  "outlier_fraction",
  "bootstraps",
  "cells",
  "grid",
  "period",
  "round_trip_sd",
];
const FILE_KINDS = { calibration: "path_loss", plan: "plan", reference: "capture" };
const NAMES = {
  sd_deg: "Bearing error",
  range_sd_m: "Range error",
  round_trip_sd: "Round trip's deviation",
  bssid: "BSSID",
  at: "Sender at",
};

const isNumeric = ({ type }) => type === "number" || type === "integer";

export function labelOf({ name }) {
  const text = NAMES[name] ?? words(name.replace(/_(hz|db)$/, ""));
  return text[0].toUpperCase() + text.slice(1);
}

function fileChoices({ name }, files) {
  const fit = files.filter(({ kind }) => kind === (FILE_KINDS[name] ?? kind));
  return [["", fit.length ? "None" : "None: drop one above"], ...fit.map(({ id, name }) => [id, name])];
}

function fieldFor(option, value, files) {
  const { name, type, many, unit, choices, description } = option;
  const label = labelOf(option) + (unit && isNumeric(option) ? ` (${unit})` : "");
  const hint = prose(description + (many ? " One on each line." : ""));
  const placeholder = isNumeric(option) ? null : unit;
  if (type === "flag") return field(label, name, { type: "checkbox", value, hint });
  if (type === "choice") return field(label, name, { choices: choices.map((one) => [one, one]), value, hint });
  if (type === "file") {
    // A plan or a calibration can have been dropped for no other purpose.
    const dropped = name !== "reference" && files.find(({ kind }) => kind === FILE_KINDS[name])?.id;
    return field(label, name, {
      choices: fileChoices(option, files),
      value: files.some(({ id }) => id === value) ? value : dropped || "",
      hint,
    });
  }
  if (many)
    return field(label, name, { type: "textarea", rows: 2, value: [value ?? []].flat().join("\n"), hint, placeholder });
  if (!isNumeric(option)) return field(label, name, { value, hint, placeholder });
  return field(label, name, {
    type: "number",
    step: type === "integer" ? 1 : "any",
    value: value >= 1e6 ? value.toExponential() : value,
    hint,
  });
}

/** `values` override the defaults. `files` are those that an option can name. */
export function optionFields({ options }, values, files) {
  const make = (some) => fields(some.map((option) => fieldFor(option, values[option.name] ?? option.default, files)));
  const seldom = options.length > 3 ? options.filter(({ name }) => SELDOM_NEEDED.includes(name)) : [];
  const open = seldom.some(({ name, default: usual }) => (values[name] ?? usual) !== usual);
  return [
    make(options.filter((option) => !seldom.includes(option))),
    seldom.length > 0 && h("details", { open }, h("summary", "More options"), make(seldom)),
  ];
}

function listIn(option, text) {
  const items = text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  if (!isNumeric(option)) return items;
  return items.map((item) => {
    const value = Number(item.replace(",", "."));
    if (!Number.isFinite(value))
      throw new Error(`${labelOf(option)} takes one number on each line, and "${item}" is not one`);
    return value;
  });
}

/** From the form's values to the API's. Empty ones keep their defaults. */
export function optionsIn({ options }, values) {
  const given = options.filter(({ name }) => values[name] != null);
  return Object.fromEntries(
    given.map((option) => [option.name, option.many ? listIn(option, values[option.name]) : values[option.name]]),
  );
}

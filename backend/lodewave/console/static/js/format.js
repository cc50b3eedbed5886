// Numbers with their units, and times in the browser's zone. A missing value is a dash.
import { h } from "./dom.js";

const NONE = "–";
const dates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const exactDates = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });
const clocks = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });
const numbers = [0, 1, 2, 3].map(
  (digits) =>
    new Intl.NumberFormat(undefined, { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay: "negative" }),
);

export const number = (value, digits = 0) => (value == null ? NONE : numbers[digits].format(value));
export const withUnit = (value, unit, digits = 0) => (value == null ? NONE : `${number(value, digits)}\u00a0${unit}`);
export const metres = (value, digits = Math.abs(value) < 100 ? 1 : 0) => withUnit(value, "m", digits);
export const degrees = (value, digits = 0) => (value == null ? NONE : `${number(value, digits)}°`);
export const bearing = (value) => degrees(value == null ? null : Math.round(value) % 360);
export const percent = (share) => (share == null ? NONE : `${number(100 * share)}%`);
export const place = ({ x_m, y_m }) => `x\u00a0${metres(x_m)}, y\u00a0${metres(y_m)}`;
export const count = (value, noun, plural = `${noun}s`) => withUnit(value, value === 1 ? noun : plural);
export const words = (status) => status.replaceAll("_", " ");

/** An address or a file's name at the start keeps its case. */
export const sentence = (text) =>
  text && text.replace(/^[a-z](?![\w-]*[:./]\w)/, (first) => first.toUpperCase()) + (/[.!?]$/.test(text) ? "" : ".");

export function bytes(size) {
  const power = Math.min(Math.floor(Math.log10(Math.max(size, 1)) / 3), 3);
  return withUnit(size / 1000 ** power, ["B", "kB", "MB", "GB"][power], power > 1 ? 1 : 0);
}

export function duration(seconds) {
  if (seconds == null) return NONE;
  const whole = Math.max(Math.round(seconds), 0);
  if (whole < 60) return withUnit(whole, "s");
  const [large, small, each, value] =
    whole < 3600 ? ["min", "s", 60, whole]
    : whole < 86400 ? ["h", "min", 60, Math.round(whole / 60)]
    : ["d", "h", 24, Math.round(whole / 3600)];
  return withUnit(Math.floor(value / each), large) + (value % each ? ` ${withUnit(value % each, small)}` : "");
}

export const ago = (seconds) => (seconds < 3 ? "now" : `${duration(seconds)} ago`);

/** These take an ISO time, a Date or milliseconds. */
export const clockTime = (when) => clocks.format(new Date(when));
export function time(when, { exact = false, otherwise = NONE } = {}) {
  if (when == null) return otherwise;
  const date = new Date(when);
  return h("time", { datetime: date.toISOString() }, (exact ? exactDates : dates).format(date));
}

/** Between ISO times and the values of <input type="datetime-local">. */
export const fromLocalInput = (value) => (value ? new Date(value).toISOString() : null);
export function toLocalInput(when) {
  const date = new Date(when || NaN);
  return isNaN(date) ? "" : new Date(date - date.getTimezoneOffset() * 60000).toISOString().slice(0, 19);
}

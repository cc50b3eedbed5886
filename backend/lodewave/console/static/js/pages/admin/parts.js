// What the pages for looking things up and managing them have in common.
import { get } from "../../api.js";
import { fill, h } from "../../dom.js";
import { ago, metres, sentence, time } from "../../format.js";
import { field, valuesOf } from "../../forms.js";
import { badge, failure, link, loading, notice, quiet, statusBadge } from "../../ui.js";

const FOCUSABLE = "a, button, summary";

export const lines = (...children) => h("div", { class: "lines" }, children);
export const deviceLink = ({ device_id, device_name }) => link(`/devices/${device_id}`, device_name);
export const secondsSince = (when) => (Date.now() - new Date(when)) / 1000;
export const uncertainty = (position) => `±\u00a0${metres(Math.max(position.sd_m, 0.1))}`;

/** The server's messages put commands and settings between backticks. */
export const withCode = (text) => text.split("`").map((part, n) => (n % 2 ? h("code", part) : part));

const UTC_TIME = /(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d) UTC/g;
const localTime = (_, day, clock) => time(`${day}T${clock}Z`, { exact: true }).textContent;

/** One of the server's messages as a sentence, with its times in the browser's zone. */
export const prose = (text) => withCode(sentence(text ?? "").replace(UTC_TIME, localTime));

/** That many pages of a paged list, as one. */
export async function firstPages(path, query, pages, signal) {
  let found = { items: [] };
  for (let n = 0; n < pages && found.next_cursor !== null; n++) {
    const next = await get(path, { ...query, cursor: found.next_cursor }, signal);
    found = { ...next, items: [...found.items, ...next.items] };
  }
  return found;
}

/** Of anything with a `status`, `stale` and `age_s`. */
export function freshness({ status, stale, age_s }) {
  return [
    stale && badge(ago(age_s), "warn"),
    !["ok", "resolved", "stale", "last_heard"].includes(status) && statusBadge(status),
  ].filter(Boolean);
}

/** Replaces what an element shows, keeping the keyboard's place, open details and how far tables are scrolled. */
function redraw(element, content) {
  const all = (selector) => [...element.querySelectorAll(selector)];
  const focused = all(FOCUSABLE).indexOf(document.activeElement);
  const [opened, scrolled] = [all("details").map((one) => one.open), all(".scroll").map((one) => one.scrollLeft)];
  fill(element, content);
  all("details").forEach((one, n) => (one.open = opened[n] ?? one.open));
  all(".scroll").forEach((one, n) => (one.scrollLeft = scrolled[n] ?? 0));
  all(FOCUSABLE)[focused]?.focus({ preventScroll: true });
}

/**
 * Like `loaded`, and built again every so often while `isCurrent()`. `build` gets a signal, which a later build
 * aborts. If a repeat fails, what was shown stays, marked as old.
 */
export function refreshing(page, seconds, build, isCurrent = () => true) {
  const content = h("div", { class: "stack" }, loading());
  const trouble = notice("", "warn");
  const element = h("div", { class: "stack" }, Object.assign(trouble, { hidden: true, role: "alert" }), content);
  let running = null;
  async function draw(isRepeat) {
    running?.abort();
    const { signal } = (running = new AbortController());
    try {
      const built = await build(AbortSignal.any([signal, page.signal]));
      if (signal.aborted) return;
      if (!(isRepeat && isInUse())) redraw(content, built);
      trouble.hidden = true;
    } catch (error) {
      if (signal.aborted || page.signal.aborted) return;
      if (error.status === undefined) console.error(error);
      trouble.hidden = !isRepeat;
      if (isRepeat) fill(trouble, `This is not up to date: ${error.message}. Trying again.`);
      else fill(content, failure(error, element.refresh));
    }
    running = null;
  }
  function isInUse() {
    const selection = getSelection();
    const selected = !selection.isCollapsed && content.contains(selection.anchorNode);
    return selected || content.matches(":active") || document.querySelector("dialog");
  }
  element.refresh = () => draw(false);
  // The caller can finish setting up first.
  queueMicrotask(element.refresh);
  page.every(seconds, () => !running && isCurrent() && draw(true));
  return element;
}

/** Fields named as in the page's URL. A change goes there at once, and then `onChange` is called. */
export function filters(page, onChange, ...children) {
  function onchange() {
    const values = valuesOf(element);
    // Leaving a field repeats its change, and redrawing then would swallow the click that left it.
    if (Object.entries(values).every(([name, value]) => value === page.query[name])) return;
    page.setQuery(values);
    onChange();
  }
  const element = h("div", { class: "filters", role: "search", onchange }, children);
  return element;
}

const SPANS = {
  hour: [3600, "Last hour"],
  day: [86400, "Last 24 hours"],
  week: [604800, "Last 7 days"],
  month: [2592000, "Last 30 days"],
};

/** `since` and `until` for the API, from what `spanFields` keeps in the URL. */
export function spanOf({ span, since, until }, usual) {
  if (since || until || span === "custom") return { since: since || "1970-01-01T00:00:00Z", until };
  const [seconds] = Object.hasOwn(SPANS, span) ? SPANS[span] : SPANS[usual];
  return { since: new Date(Date.now() - 1000 * seconds).toISOString() };
}

export function spanFields(page, usual) {
  const { span, since, until } = page.query;
  const ends = h("div", { class: "span" });
  function showEnds(chosen, { since, until }) {
    const end = (label, name, value) =>
      field(label, name, { type: "datetime-local", value: chosen === "custom" ? value : null });
    fill(ends, end("From", "since", since), end("Until", "until", until)).hidden = chosen !== "custom";
  }
  const value = since || until || span === "custom" ? "custom" : Object.hasOwn(SPANS, span) ? span : usual;
  const choices = [...Object.entries(SPANS).map(([name, [, label]]) => [name, label]), ["custom", "Choose times"]];
  showEnds(value, { since, until });
  const onchange = ({ target }) => showEnds(target.value, spanOf(page.query, usual));
  return [field("When", "span", { choices, value, onchange }), ends];
}

export const nothing = (...text) => h("p", quiet(text));

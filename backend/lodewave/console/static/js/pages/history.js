// Sessions, searched and paged, and the place to drop recordings.
import { apiUrl, get, me } from "../api.js";
import { fill, h, load } from "../dom.js";
import { bearing, degrees, duration, metres, time } from "../format.js";
import { badge, button, card, empty, heading, link, linkButton, loaded, quiet, row, statusBadge, table } from "../ui.js";
import { FILTERS, filterForm } from "./history/filters.js";
import { importer } from "./history/importing.js";
import { lengthOf, titleOf } from "./history/sessions.js";

const PAGE_SIZE = 50;

const COLUMNS = [
  ["Session", (one) => [
    link(`/history/${one.id}`, titleOf(one)),
    one.simulated && badge("simulated"),
    !one.finished && badge("not ended"),
    h("div", { class: "narrow-only quiet" }, time(one.started_at)),
    one.notes && h("div", { class: "session-note quiet" }, one.notes),
  ], "session-name"],
  ["Started", (one) => time(one.started_at), "wide-only"],
  ["Device", (one) => one.device_name, "wide-only"],
  ["Length", (one) => duration(lengthOf(one)), "number wide-only"],
  ["Walked", (one) => metres(one.distance_m), "number wide-only"],
  ["Last bearing", ({ estimate }) => (estimate ? answerOf(estimate) : quiet("no signal"))],
];

function answerOf({ status, bearing_deg, within_deg }) {
  if (status !== "resolved") return statusBadge(status);
  return badge(`${bearing(bearing_deg)} ± ${degrees(within_deg)}`, "good");
}

export default async function show(page) {
  const wanted = () =>
    Object.fromEntries(FILTERS.filter((name) => page.query[name]).map((name) => [name, page.query[name]]));
  // The API pages forwards only, so the way back is remembered.
  let earlier = [];

  function turnTo(changes) {
    page.setQuery(changes);
    return list.refresh();
  }
  function search(values) {
    earlier = [];
    return turnTo({ ...values, cursor: null });
  }
  async function turnPage(cursor, label) {
    await turnTo({ cursor });
    [...list.querySelectorAll("button")].find((one) => one.textContent === label)?.focus({ preventScroll: true });
    list.scrollIntoView({ block: "nearest" });
  }
  function older(cursor) {
    earlier.push(page.query.cursor);
    return turnPage(cursor, "Older");
  }

  const list = loaded(async () => {
    const { cursor } = page.query;
    const { items, next_cursor } = await get("/sessions", { ...wanted(), cursor, limit: PAGE_SIZE }, page.signal);
    if (!items.length && !cursor) return card(null, nothing(Object.keys(wanted()).length > 0));
    const exportAs = (format) =>
      linkButton(apiUrl("/sessions/export", { ...wanted(), format }), `Export ${format.toUpperCase()}`, "small");
    const pager = row(
      cursor && button(earlier.length ? "Newer" : "Newest", () => turnPage(earlier.pop(), "Newer"), "small"),
      next_cursor && button("Older", () => older(next_cursor), "small"),
    );
    const foot = h("div", { class: "heading list-foot" }, pager, row(exportAs("csv"), exportAs("json")));
    return card(null, [table(COLUMNS, items), foot]);
  });
  const [filters] = await Promise.all([filterForm(page, search), load("/static/css/history.css")]);
  fill(
    page.root,
    heading("History", "Every walk, newest first. Open one to replay it."),
    me.isAdmin && importer(page, list.refresh),
    card(null, filters),
    list,
  );
}

function nothing(isFiltered) {
  if (isFiltered) {
    return empty("No session matches", "Widen the times, or clear the search.", linkButton("/history", "Show all"));
  }
  if (!me.isAdmin) return empty("No sessions yet", "Walks appear here once a phone has uploaded them.");
  return empty(
    "No sessions yet",
    "Pair a phone and take a walk, or drop a recording on this page.",
    linkButton("/devices/pair", "Pair a phone", "primary"),
  );
}

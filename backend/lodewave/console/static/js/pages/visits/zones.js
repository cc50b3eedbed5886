// Who is or was in a zone, and for how long.
import { get, getAll, me, queryOf } from "../../api.js";
import { h } from "../../dom.js";
import { count, duration, number, time } from "../../format.js";
import { field } from "../../forms.js";
import { badge, button, card, empty, link, linkButton, table } from "../../ui.js";
import { csvButton } from "../admin/csv.js";
import { deviceLink, filters, firstPages, lines, nothing, refreshing, spanFields, spanOf } from "../admin/parts.js";

const ROWS = 50;
const VISIT_COLUMNS = ["device_name", "zone", "entered_at", "left_at", "duration_s", "device_id"];
const TOTAL_COLUMNS = ["device_name", "zone", "visits", "duration_s", "since", "until", "device_id"];

function zoneNames({ settings: { plan } }) {
  const zones = (plan?.features ?? []).filter((one) => one.properties?.kind?.toLowerCase() === "zone");
  return [...new Set(zones.map((one) => String(one.properties.name)))].sort((one, other) => one.localeCompare(other));
}

function presentCard(visits) {
  const columns = [
    ["Device", deviceLink],
    ["Zone", (one) => one.zone],
    ["For", (one) => duration(one.duration_s), "number"],
  ];
  return card("There now", visits.length ? table(columns, visits) : nothing("Nobody."));
}

function totalsCard({ since, until, totals }, shown, more) {
  if (!totals.length) return card("Totals", nothing("No time was spent there in this span."));
  const longest = totals.reduce((most, one) => Math.max(most, one.duration_s), 1);
  const sum = (name) => totals.reduce((total, one) => total + one[name], 0);
  const bar = (one) => h("span", { class: "share", style: { width: `${(100 * one.duration_s) / longest}%` } });
  const devices = new Set(totals.map((one) => one.device_id)).size;
  return card(
    "Totals",
    [
      nothing(`${duration(sum("duration_s"))} in ${count(sum("visits"), "visit")} by ${count(devices, "device")}.`),
      table(
        [
          ["Zone", (one) => one.zone],
          ["Device", deviceLink],
          ["Visits", (one) => number(one.visits), "number wide-only"],
          ["Time", (one) => [duration(one.duration_s), bar(one)], "number"],
        ],
        totals.slice(0, shown),
      ),
      totals.length > shown && button("Show more totals", more),
    ],
    csvButton("zone-totals", TOTAL_COLUMNS, () => totals.map((one) => ({ ...one, since, until }))),
  );
}

function visitsTable(site, visits) {
  const path = ({ device_id, entered_at, left_at }) =>
    `/devices/${device_id}${queryOf({ site: site.id, since: entered_at, until: left_at })}`;
  const entered = (one) => time(one.entered_at, { exact: true });
  return table(
    [
      ["Device", (one) => lines(deviceLink(one), h("small", { class: "narrow-only" }, link(path(one), entered(one))))],
      ["Zone", (one) => one.zone],
      ["Entered", entered, "wide-only"],
      ["Left", (one) => time(one.left_at, { exact: true, otherwise: badge("not yet", "good") }), "wide-only"],
      ["For", (one) => duration(one.duration_s), "number"],
      ["", (one) => link(path(one), "Track"), "number wide-only"],
    ],
    visits,
  );
}

export default function zones(page, { site, siteField, deviceField }) {
  const [names, path] = [zoneNames(site), `/sites/${site.id}/visits`];
  let [pages, totalsShown] = [1, ROWS];

  async function build(signal) {
    const whose = { zone: page.query.zone, device_id: page.query.device };
    const wanted = { ...whose, ...spanOf(page.query, "day") };
    const [present, totals, visits] = await Promise.all([
      getAll(path, { ...whose, present: true, limit: 1000 }, signal),
      get(`${path}/totals`, wanted, signal),
      firstPages(path, { ...wanted, limit: ROWS }, pages, signal),
    ]);
    if (!names.length && !visits.items.length) {
      const way = me.isAdmin && linkButton(`/sites/${site.id}`, "Draw zones", "primary");
      return card(
        null,
        empty(
          "This site has no zones",
          "Once rooms are drawn on its plan as zones, every stay in them is listed here.",
          way,
        ),
      );
    }
    const list = [
      visitsTable(site, visits.items),
      visits.next_cursor && button("Show more visits", () => (pages++, answer.refresh())),
    ];
    return [
      h(
        "div",
        { class: "columns" },
        presentCard(present),
        totalsCard(totals, totalsShown, () => ((totalsShown += ROWS), answer.refresh())),
      ),
      visits.items.length
        ? card(
            "Visits",
            list,
            csvButton("visits", VISIT_COLUMNS, () => getAll(path, { ...wanted, limit: 1000 }, page.signal)),
          )
        : card("Visits", nothing("None in this span. Try a longer one, or another zone or device.")),
    ];
  }

  function onChange() {
    [pages, totalsShown] = [1, ROWS];
    answer.refresh();
  }

  const answer = refreshing(page, 5, build, () => pages === 1);
  // A zone that has been taken off the plan keeps its visits.
  const choices = [
    ["", "Every zone"],
    ...[...new Set([...names, page.query.zone].filter(Boolean))].map((name) => [name, name]),
  ];
  const zoneField = field("Zone", "zone", { choices, value: page.query.zone });
  return [filters(page, onChange, siteField, zoneField, deviceField, spanFields(page, "day")), answer];
}

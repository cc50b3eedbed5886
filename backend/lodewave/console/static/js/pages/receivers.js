// How each receiver is doing.
import { get, me, post } from "../api.js";
import { fill, h, load } from "../dom.js";
import { ago, count, degrees, duration, metres, number, percent, withUnit, words } from "../format.js";
import { confirm } from "../forms.js";
import { badge, button, card, empty, facts, heading, linkButton, quiet, table } from "../ui.js";
import { showTokens } from "../receiver-tokens.js";
import { lines, nothing, prose, refreshing, secondsSince } from "./admin/parts.js";

const ABOUT =
  "Bias is how far a receiver's readings of the last hour lie from the consensus of all. Clock offsets are allowed for.";

async function renewToken({ receiver_id, name }) {
  const consequence =
    "The present token stops working at once, so the receiver is offline until it runs with the new one.";
  const renewed = await confirm(`New token for ${name}?`, consequence, "Replace the token", () =>
    post(`/receivers/${receiver_id}/token`),
  );
  if (renewed) await showTokens([renewed]);
}

function stateBadge({ status }) {
  return badge(
    status === "ok" ? "working" : words(status),
    { ok: "good", offline: "bad", never_seen: "" }[status] ?? "warn",
  );
}

function clock({ clock_offset_s: offset }) {
  if (offset == null) return "–";
  const size = Math.abs(offset);
  if (size < 0.0005) return "in step";
  const length = size < 1 ? withUnit(1000 * size, "ms") : size < 60 ? withUnit(size, "s", 1) : duration(size);
  return `${length} ${offset > 0 ? "ahead" : "behind"}`;
}

const amount = (value, unit) => (unit === "deg" ? degrees(value, 1) : metres(value, 2));
const signed = (value, unit) => (value > 0 ? "+" : "") + amount(value, unit);
const rate = (one) => `${number(one.measurements_per_s, 1)}\u00a0per\u00a0s`;
const lastReport = (one) => (one.last_report_at ? ago(secondsSince(one.last_report_at)) : "Never");

function bias({ agreement }) {
  if (!agreement.length) return "–";
  return lines(
    agreement.map(({ kind, unit, bias, bias_sd }) =>
      h(
        "span",
        quiet(`${kind} `),
        bias == null ? "not known yet" : `${signed(bias, unit)}\u00a0±\u00a0${amount(bias_sd, unit)}`,
      ),
    ),
  );
}

function details(one) {
  const { condition } = one;
  const narrow = facts(
    ["Last report", lastReport(one)],
    ["Rate", rate(one)],
    ["Clock", clock(one)],
    ["Bias", bias(one)],
  );
  narrow.classList.add("narrow-only");
  return h(
    "details",
    h("summary", { class: "quiet" }, "Details"),
    narrow,
    facts(
      ["Stored", `${count(one.measurements + one.rate_frames, "measurement")} in ${count(one.reports, "report")}`],
      ["Last measured", one.last_measured_at && ago(secondsSince(one.last_measured_at))],
      one.unknown > 0 && ["Dropped", `${count(one.unknown, "measurement")} of unknown senders`],
      ...one.agreement.map(({ kind, unit, count: readings, residual, rejected_share }) => [
        "Against positions",
        `${count(readings, kind)}: median ${signed(residual, unit)}, ${percent(rejected_share)} far off`,
      ]),
      condition?.source && ["Source", h("code", condition.source)],
      condition?.packets > 0 && [
        "Packets",
        `${number(condition.packets)} read, ${number(condition.skipped_packets)} not used`,
      ],
      condition?.queued_reports > 0 && ["Waiting", count(condition.queued_reports, "report")],
      condition?.dropped_reports > 0 && ["Lost", count(condition.dropped_reports, "report")],
      condition?.version && ["Version", condition.version],
    ),
  );
}

function siteCard(site, receivers) {
  const working = receivers.filter(({ status }) => status === "ok").length;
  const columns = [
    [
      "Receiver",
      (one) =>
        lines(
          h("span", h("strong", one.name), " ", stateBadge(one)),
          one.message && h("span", prose(one.message)),
          details(one),
        ),
    ],
    ["Last report", lastReport, "number wide-only"],
    ["Measurements", rate, "number wide-only"],
    ["Clock", clock, "number wide-only"],
    ["Bias", bias, "wide-only"],
    me.isAdmin && ["", (one) => button("New token", () => renewToken(one), "small"), "number"],
  ];
  return card(
    [site.name, " ", site.simulated && badge("simulated")],
    receivers.length
      ? h(
          "div",
          { class: "receivers" },
          nothing(`${number(working)} of ${number(receivers.length)} working.`),
          table(columns, receivers),
        )
      : nothing("No receivers. They are added on the site's plan."),
    linkButton(`/sites/${site.id}`, me.isAdmin ? "Add or move receivers" : "See the plan", "small"),
  );
}

export default async function show(page) {
  await load("/static/css/admin.css");
  async function build(signal) {
    const sites = await get("/sites", {}, signal);
    if (!sites.length) {
      const advice =
        "A receiver is a WiFi card at a known place, added on a site's plan. A phone and an access point need none.";
      return card(
        null,
        empty("No receivers yet", advice, me.isAdmin && linkButton("/sites", "Set up a site", "primary")),
      );
    }
    return Promise.all(
      sites.map(async (site) =>
        siteCard(site, site.receiver_count ? await get(`/sites/${site.id}/health`, {}, signal) : []),
      ),
    );
  }
  fill(page.root, heading("Receivers", ABOUT), refreshing(page, 5, build));
}

// One device: where it is, where it has been, and its settings.
import { ApiError, get, me, patch, remove } from "../api.js";
import { fill, h, load } from "../dom.js";
import { ago, bearing, degrees, metres, place, time, words } from "../format.js";
import { ask, confirm, field } from "../forms.js";
import { navigate, render } from "../router.js";
import { badge, button, card, facts, heading, link, linkButton, notice, quiet, row, toast } from "../ui.js";
import { freshness, lines, prose, refreshing, secondsSince, uncertainty } from "./admin/parts.js";
import { isPhone, kindOf, marks } from "./devices/kinds.js";
import { sendersCard } from "./devices/senders.js";
import { trackCard } from "./devices/track.js";

function walkFacts(walk) {
  const zero = walk.north_known ? "magnetic north" : "the walk's own zero";
  return [
    ["Latest walk", link(`/history/${walk.session_id}`, ago(secondsSince(walk.time)))],
    ["Access point", walk.bssid && h("code", walk.bssid)],
    [
      "Bearing",
      lines(
        `${bearing(walk.bearing_deg)} ±\u00a0${degrees(walk.within_deg)} from ${zero}`,
        walk.status !== "resolved" && h("small", prose(walk.message)),
      ),
    ],
    ["Range", `${metres(walk.range_m)} (${metres(walk.range_low_m)} to ${metres(walk.range_high_m)})`],
  ];
}

function source({ name, kind, rejected }) {
  const what = kind !== name && quiet(kind === "rssi" ? "signal strength" : words(kind));
  return h("span", name, " ", what, " ", rejected && badge("outvoted", "warn"));
}

function nowCard(who, sites) {
  const position = who.position ?? who.last_position;
  const site = sites.find(({ id }) => id === who.site_id);
  return card(
    who.position ? "Where it is" : "No position on a plan",
    h(
      "div",
      { class: "stack" },
      who.message && notice(prose(who.message), who.position ? "warn" : ""),
      facts(
        position && [
          who.position ? "Position" : "Last position",
          h("span", place(position), " ", quiet(uncertainty(position))),
        ],
        position && ["Measured", time(position.time, { exact: true })],
        site && ["Site", [link(`/sites/${site.id}`, site.name), " ", site.simulated && badge("simulated")]],
        who.zones.length > 0 && ["Zone", who.zones.join(", ")],
        who.position && who.sources.length > 0 && ["Rests on", lines(who.sources.map(source))],
        ...(who.walk ? walkFacts(who.walk) : []),
      ),
    ),
    who.position && freshness(who),
  );
}

function manageCard(device) {
  const path = `/devices/${device.id}`;
  async function rename() {
    const hint = device.kind === "unknown" && "With a name it becomes a tag.";
    const name = field("Name", "name", { value: device.name, required: true, hint });
    if (await ask("Rename", name, "Rename", (values) => patch(path, values))) render();
  }
  async function revoke() {
    const consequence = "It can upload nothing until it is paired again. Its walks stay.";
    if (await confirm(`Revoke ${device.name}?`, consequence, "Revoke", () => remove(`${path}/token`))) render();
  }
  async function erase() {
    const consequence = "Its walks, measurements, positions and visits go with it. This cannot be undone.";
    if (!(await confirm(`Delete ${device.name}?`, consequence, "Delete", () => remove(path)))) return;
    toast(`Deleted ${device.name}.`);
    navigate("/devices", { replace: true });
  }
  return card(
    "About it",
    h(
      "div",
      { class: "stack" },
      facts(
        ["Added", time(device.created_at)],
        device.kind === "phone" && [
          "Paired",
          device.paired
            ? "Yes"
            : ["No: its access was revoked. ", me.isAdmin && link("/devices/pair", "Pair it again")],
        ],
        ["Id", h("code", device.id)],
      ),
      me.isAdmin &&
        row(
          button("Rename", rename),
          device.paired && button("Revoke", revoke, "danger"),
          button("Delete", erase, "danger"),
        ),
    ),
  );
}

export default async function show(page) {
  const [devices, sites] = await Promise.all([
    get("/devices", {}, page.signal),
    get("/sites", {}, page.signal),
    load("/static/css/admin.css"),
  ]);
  const device = devices.find(({ id }) => id === page.id);
  if (!device) throw new ApiError("there is no such device; it may have been deleted, or merged into another", 404);
  const locate = (signal) => get(`/devices/${device.id}/position`, {}, signal);
  const first = await locate(page.signal);
  const track = sites.length > 0 && trackCard(page, device, sites, first);
  const now = refreshing(page, 3, async (signal) => {
    const who = await locate(signal);
    if (track) track.showNow(who);
    return nowCard(who, sites);
  });
  const inSite = first.site_id ? `site=${first.site_id}&` : "";
  fill(
    page.root,
    heading(
      device.name,
      [link("/devices", "Devices"), ` / ${kindOf(device)} `, marks(device)],
      linkButton(`/live?${inSite}device=${device.id}`, "Watch live"),
      isPhone(device) && linkButton(`/history?device_id=${device.id}`, "Walks"),
      sites.length > 0 && linkButton(`/visits?${inSite}device=${device.id}`, "Visits"),
    ),
    h(
      "div",
      { class: "map-and-list" },
      h("div", { class: "stack" }, track ? track.element : now),
      h(
        "div",
        { class: "stack" },
        track && now,
        device.kind !== "person" && sendersCard(device, devices, now.refresh),
        manageCard(device),
      ),
    ),
  );
}

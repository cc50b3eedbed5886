// Every phone, tag and sender, with its state and last position.
import { get, me, post } from "../api.js";
import { fill, h, load } from "../dom.js";
import { ago, count, place, time, words } from "../format.js";
import { ask, field } from "../forms.js";
import { navigate } from "../router.js";
import { badge, button, card, empty, heading, link, linkButton, quiet, row, table } from "../ui.js";
import { filters, lines, nothing, refreshing, secondsSince, uncertainty } from "./admin/parts.js";
import { kindOf, marks, sendersIn, walkInWords } from "./devices/kinds.js";

const ROWS = 50;
const YEAR_S = 365 * 86400;
const RECENT_S = 60;

async function addTag() {
  const content = [
    h("p", "A tag is anything that sends WiFi and runs no app. Receivers know it by its address."),
    field("Name", "name", { required: true }),
    field("MAC addresses", "senders", {
      type: "textarea",
      placeholder: "aa:bb:cc:dd:ee:ff",
      spellcheck: "false",
      hint: "One on each line. Other equipment's labels work too.",
    }),
  ];
  const tag = await ask("Add a tag", content, "Add", ({ name, senders }) =>
    post("/devices", { name, senders: sendersIn(senders) }),
  );
  if (tag) navigate(`/devices/${tag.id}`);
}

/** By device id. One request for each site covers most of them. */
async function whereaboutsOf(devices, sites, signal) {
  const inSites = await Promise.all(sites.map(({ id }) => get(`/sites/${id}/positions`, { within_s: YEAR_S }, signal)));
  const found = new Map(inSites.flatMap((site) => site.devices).map((who) => [who.device_id, who]));
  const rest = devices.filter(({ id }) => !(found.get(id)?.position ?? found.get(id)?.last_position));
  for (const who of await Promise.all(rest.map(({ id }) => get(`/devices/${id}/position`, {}, signal))))
    found.set(who.device_id, who);
  return found;
}

function stateOf(who) {
  if (who.position && who.stale) return badge("stale", "warn");
  if (who.position) return who.status === "ok" ? badge("located", "good") : badge(words(who.status), "warn");
  if (who.walk && secondsSince(who.walk.time) < RECENT_S) return badge("on a walk", "good");
  return who.last_position || who.walk ? badge("silent") : badge(words(who.status), "warn");
}

function lastPlace(who, sites) {
  const position = who.position ?? who.last_position;
  if (position) {
    const site = sites.length > 1 && sites.find(({ id }) => id === who.site_id);
    const area = [...who.zones, site?.name, ago(who.age_s)].filter(Boolean).join(", ");
    return lines(h("span", place(position), " ", quiet(uncertainty(position))), h("small", area));
  }
  return who.walk ? lines(walkInWords(who.walk), h("small", ago(secondsSince(who.walk.time)))) : quiet("None yet");
}

function matching(devices, { q, kind }) {
  const wanted = (q ?? "").trim().toLowerCase();
  const isUnknown = (device) => device.kind === "unknown";
  return devices
    .filter((device) => !kind || kind === (device.kind === "demo" ? "phone" : device.kind))
    .filter((device) => [device.name, ...device.senders].some((text) => text.toLowerCase().includes(wanted)))
    .sort(
      (one, other) =>
        isUnknown(one) - isUnknown(other) || one.name.localeCompare(other.name, undefined, { numeric: true }),
    );
}

export default async function show(page) {
  const [sites] = await Promise.all([get("/sites", {}, page.signal), load("/static/css/admin.css")]);
  let shown = ROWS;

  async function build(signal) {
    const all = await get("/devices", {}, signal);
    search.hidden = !all.length;
    if (!all.length) {
      const advice = me.isAdmin
        ? "Pair a phone, or add a tag that receivers can hear."
        : "An administrator can pair a phone or add a tag.";
      return card(null, empty("No devices yet", advice));
    }
    const found = matching(all, page.query);
    if (!found.length) return card(null, nothing("No device matches. Try another name, address or kind."));
    const whereabouts = await whereaboutsOf(found.slice(0, shown), sites, signal);
    const senders = ({ senders: [first, ...more] }) =>
      first ? lines(h("code", first), more.length > 0 && h("small", `and ${more.length} more`)) : "–";
    return card(null, [
      table(
        [
          [
            "Device",
            (one) =>
              lines(
                link(`/devices/${one.id}`, one.name),
                h("small", kindOf(one)),
                row(stateOf(whereabouts.get(one.id)), marks(one)),
              ),
          ],
          ["Last position", (one) => lastPlace(whereabouts.get(one.id), sites)],
          ["Addresses", senders, "wide-only"],
          ["Last heard", (one) => time(one.last_upload_at, { otherwise: "Never" }), "wide-only"],
        ],
        found.slice(0, shown),
      ),
      found.length > shown &&
        row(
          button("Show more", () => ((shown += ROWS), list.refresh())),
          quiet(`${shown} of ${count(found.length, "device")}`),
        ),
    ]);
  }

  const list = refreshing(page, 10, build);
  const kinds = [
    ["", "Every kind"],
    ["phone", "Phones"],
    ["tag", "Tags"],
    ["unknown", "Unknown senders"],
    ["person", "People with no device"],
  ];
  const oninput = ({ target }) => target.dispatchEvent(new Event("change", { bubbles: true }));
  const search = filters(
    page,
    list.refresh,
    field("Name or address", "q", { type: "search", value: page.query.q, oninput }),
    field("Kind", "kind", { choices: kinds, value: page.query.kind }),
  );
  const adding = me.isAdmin && [button("Add a tag", addTag), linkButton("/devices/pair", "Pair a phone", "primary")];
  fill(page.root, heading("Devices", "Phones, tags, and whatever else is followed.", adding), search, list);
}

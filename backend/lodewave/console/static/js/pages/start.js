// The way to a first position. Each step ticks itself off; what is simulated does not count.
import { get, me } from "../api.js";
import { fill, h, load } from "../dom.js";
import { card, heading, link, linkButton, notice } from "../ui.js";

const LOOK_AT_MOST = 5;
const YEAR_S = 365 * 86400;

/** `details` keeps sites between calls, since a plan can be large. */
async function progress(details, signal) {
  const ask = (path, query) => get(path, query, signal);
  const [devices, allSites] = await Promise.all([ask("/devices"), ask("/sites")]);
  const phones = devices.filter(({ kind }) => kind === "phone");
  const sending = phones.filter((one) => one.last_upload_at).sort((a, b) => b.last_upload_at.localeCompare(a.last_upload_at));
  const pages = await Promise.all(sending.slice(0, LOOK_AT_MOST).map(({ id }) => ask("/sessions", { device_id: id, limit: 20 })));
  const walks = pages.flatMap(({ items }) => items);
  const real = walks.filter(({ simulated }) => !simulated);
  const onlySimulated = (id) => walks.some((one) => one.device_id === id) && !real.some((one) => one.device_id === id);

  const sites = await Promise.all(allSites.filter((one) => !one.simulated).slice(0, LOOK_AT_MOST).map(async ({ id, revision }) => {
    if (details.get(id)?.revision !== revision) details.set(id, await ask(`/sites/${id}`));
    const heard = (await ask(`/sites/${id}/positions`, { within_s: YEAR_S })).devices;
    const counts = (one) => (one.position ?? one.last_position) && one.device_kind !== "demo" && !onlySimulated(one.device_id);
    return { ...details.get(id), placed: heard.some(counts) };
  }));
  return {
    demo: allSites.find(({ simulated }) => simulated)?.id,
    site: sites[0]?.id,
    paired: phones.some(({ paired }) => paired),
    walker: real.find(({ estimate }) => estimate?.status === "resolved")?.device_id,
    walking: real.length > 0,
    simulatedWalk: walks.length > real.length,
    plan: sites.some(({ image, settings }) => settings.plan || (image && settings.image_frame)),
    accessPoint: sites.some(({ settings }) => settings.access_points.length),
    receivers: sites.some(({ receivers }) => receivers.length),
    placedIn: sites.find(({ placed }) => placed)?.id,
  };
}

function step(done, title, about, href, label, isNext = false) {
  return h("li", { class: done ? "done" : null },
    h("span", { class: "tick", role: "img", "aria-label": done ? "Done" : "To do" }, done && "✓"),
    h("div", h("h3", title), h("p", { class: "quiet" }, about)),
    href && linkButton(href, label, isNext && !done ? "primary" : ""),
  );
}

function checklist(now) {
  const editor = me.isAdmin && (now.site ? `/sites/${now.site}` : "/sites");
  const unreachable = !me.phone_urls.length && " Phones cannot reach this server yet; the pairing page says how to let them.";
  const sofar = now.walker ? ""
    : now.walking ? " A walk has come in, and has not settled on a direction yet."
    : now.simulatedWalk && " A simulated walk has come in, which does not count here.";
  return [
    now.demo && notice([
      "The demo is running. ", link(`/live?site=${now.demo}`, "Watch the simulated office"), " to see where these steps lead.",
    ]),
    card("A first bearing", [
      h("p", { class: "quiet" }, "A phone and the access point that it is connected to are enough."),
      h("ol", { class: "steps" },
        step(now.paired, "Pair a phone", ["Scan a QR code with a phone that has the Lodewave app.", !now.paired && unreachable],
          me.isAdmin && "/devices/pair", now.paired ? "Pair another" : "Pair a phone", true),
        step(now.walker, "Take a short walk", ["Choose Start a walk in the app. It says when to stand and where to turn.", sofar],
          now.paired && `/live?site=none${now.walker ? `&device=${now.walker}` : ""}`, "Watch it live", true),
      ),
    ]),
    card("Optional: positions on a plan", h("ol", { class: "steps" },
      step(now.plan, "Add a floor plan", "A picture, scaled with two clicks. Draw its walls and zones.",
        editor, "Add a plan", Boolean(now.walker)),
      step(now.accessPoint, "Place the access point", "Then a phone's bearing and range become a place on the plan.",
        now.site && editor, "Place it", now.plan),
      step(now.receivers, "Add receivers", "They sharpen positions, and follow tags and people who carry nothing.",
        now.site && editor, "Add one"),
      step(now.placedIn, "See a first position", "Walk in the site once it has an access point or receivers.",
        now.site && `/live?site=${now.placedIn ?? now.site}`, "Open the plan", now.accessPoint || now.receivers),
    )),
  ];
}

export default async function (page) {
  const [details, body] = [new Map(), h("div", { class: "stack guide" })];
  let shown;
  async function update() {
    const now = await progress(details, page.signal);
    if (JSON.stringify(now) === shown) return;
    shown = JSON.stringify(now);
    fill(body, checklist(now));
  }
  await Promise.all([update(), load("/static/css/start.css")]);
  fill(page.root, heading("Get started", "Each step ticks itself off."), body);
  page.every(2, update);
}

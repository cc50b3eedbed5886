// Who is where now. `site` in the URL is a site's id, or "none" for phones about their access point.
import { get, queryOf } from "../api.js";
import { fill, h, load } from "../dom.js";
import { sentence } from "../format.js";
import { L, PlanMap } from "../map.js";
import { navigate, render } from "../router.js";
import { badge, button, heading, loading, notice, toast } from "../ui.js";
import { targetDetails } from "./live/details.js";
import { follow } from "./live/feed.js";
import { targetList } from "./live/list.js";
import { Overlay } from "./live/overlay.js";
import { refill } from "./live/parts.js";
import { PolarView } from "./live/polar-view.js";
import { SiteView } from "./live/site-view.js";
import { Targets } from "./live/targets.js";

const NO_SITE = "none";
const DEVICES_EVERY_S = 15;

/** The view that shows the device asked for, or else whatever is real before what is simulated. */
async function likeliestView(deviceId, sites, devices, signal) {
  const real = sites.find(({ simulated }) => !simulated);
  if (deviceId) {
    const { site_id, position, walk, device_kind } = await get(`/devices/${deviceId}/position`, {}, signal);
    if (!position && (walk || device_kind === "phone")) return NO_SITE;
    return site_id ?? (real ?? sites[0])?.id ?? NO_SITE;
  }
  if (!devices.some(({ kind }) => kind === "phone")) return (real ?? sites[0])?.id ?? NO_SITE;
  const [walker] = (await get("/walkers", { within_s: 60 }, signal)).devices.filter(({ simulated }) => !simulated);
  return (walker ? walker.site_id : real?.id) ?? NO_SITE;
}

function viewMenu(sites, value) {
  const onchange = ({ target }) => navigate(`/live${queryOf({ site: target.value })}`);
  const options = sites.map(({ id, name }) => h("option", { value: id }, name));
  return h("select", { "aria-label": "View", value, onchange }, options, h("option", { value: NO_SITE }, "Around the access point"));
}

function fitControl(fit) {
  const control = L.control({ position: "bottomright" });
  control.onAdd = () => {
    const element = button("Show all", fit, "small");
    L.DomEvent.disableClickPropagation(element);
    return element;
  };
  return control;
}

export default async function (page) {
  const { root, signal, query } = page;
  let [sites, devices] = await Promise.all([
    get("/sites", {}, signal), get("/devices", {}, signal), load("/static/css/live.css"),
  ]);
  const chosen = { id: devices.find(({ id }) => id === query.device)?.id, answer: null };
  if (query.device && !chosen.id) toast("That device no longer exists.", "warn");
  const viewId = query.site || (await likeliestView(chosen.id, sites, devices, signal));
  const site = viewId === NO_SITE ? null : await get(`/sites/${encodeURIComponent(viewId)}`, {}, signal);
  if (signal.aborted) return;
  page.setQuery({ site: viewId, device: chosen.id });

  const [targets, plan] = [new Targets(), new PlanMap(signal, "Live map. The list of targets says the same in words.")];
  const view = site ? new SiteView(site, plan, targets) : new PolarView(plan, targets);
  const list = targetList(targets, choose, { markSimulated: !site });
  const details = targetDetails(targets, close);
  const overlay = new Overlay(plan, signal, (canvas, nowMs) => view.paint(canvas, nowMs, chosen, reachM));
  const [connection, outage] = [h("span", { role: "status" }), h("div", { role: "alert", class: "live-outage" })];
  let [reachM, moved, begun, mayChoose] = [null, false, false, !site && !chosen.id];

  function fit() {
    reachM = view.reachM(chosen);
    plan.fit(reachM ? [-reachM, reachM].map((far) => view.centre.map((middle) => middle + far)) : []);
    moved = false;
  }

  function show() {
    const wantedM = view.reachM(chosen);
    if (!moved && (wantedM > reachM || wantedM < reachM / 1.6)) fit();
    list.update(devices, chosen.id, () => (begun ? view.nobody(devices) : loading()));
    details.update(chosen, site);
    overlay.redraw();
  }

  function choose(id, { toggle = false } = {}) {
    Object.assign(chosen, { id: toggle && id === chosen.id ? null : id, answer: null });
    mayChoose = false;
    page.setQuery({ device: chosen.id });
    show();
    if (toggle && chosen.id) details.element.scrollIntoView({ block: "nearest" });
    refreshNow();
  }

  function close() {
    const { id } = chosen;
    choose(null);
    list.focus(id);
  }

  async function refresh(within) {
    const { id } = chosen;
    await view.refresh(within, id);
    try {
      const answer = id && (await get(`/devices/${id}/position`, {}, within));
      if (id === chosen.id) chosen.answer = answer;
    } catch (error) {
      if (error.status !== 404) throw error;
      devices = devices.filter((one) => one.id !== id);
      choose(null);
    }
    // With one phone there is nothing to choose between.
    const all = [...targets.byId.values()];
    const phones = all.length > 1 ? all.filter(({ simulated }) => !simulated) : all;
    if (mayChoose && phones.length === 1) choose(phones[0].id);
    begun = true;
  }

  function onState(error) {
    if (error?.status === 404) return void render(); // The site has been deleted.
    refill(connection, error ? badge("Reconnecting", "bad") : badge("Connected", "good"));
    const lost = error && `The connection is lost, so nothing here is up to date. ${sentence(error.message)} Trying again…`;
    refill(outage, lost && notice(lost, "bad"));
    show();
  }

  const legend = h("div", { class: "legend" }, view.legend().map((entry) => h("span", entry)));
  const menu = sites.length > 0 && viewMenu(sites, viewId);
  const title = heading("Live", null, site?.simulated && badge("simulated"), connection, menu);
  const stage = h("div", { class: "live-stage" }, outage, plan.element, legend);
  const panel = h("div", { class: "stack live-panel" }, details.element, list.element);
  fill(root, title, h("div", { class: "workspace live" }, stage, panel));
  fitControl(fit).addTo(plan.map);
  fit();
  show();
  plan.map.on("click", ({ containerPoint }) => choose(overlay.idAt(containerPoint)));
  plan.map.on("movestart", () => (moved = true)).on("resize", () => moved || fit());
  list.search.addEventListener("input", show);
  root.addEventListener("keydown", ({ key }) => key === "Escape" && chosen.id && close());

  const onEvent = (event) => {
    view.takeEvent(event);
    overlay.redraw();
  };
  const refreshNow = follow({ signal, query: view.query, refresh, onEvent, onState });
  page.every(0.5, show);
  page.every(DEVICES_EVERY_S, async () => (devices = await get("/devices", {}, signal)));
}

// What the chosen target's estimate rests on, or why there is none.
import { queryOf } from "../../api.js";
import { h } from "../../dom.js";
import { ago, bearing, count, degrees, metres, percent, place, sentence, withUnit } from "../../format.js";
import { badge, button, facts, link, loading, notice, quiet, row, table } from "../../ui.js";
import { directionOf, doubtOf, refill, sectorOf } from "./parts.js";

const READINGS = {
  bearing: [bearing, degrees],
  range: [metres, metres],
  rssi: [(value) => withUnit(value, "dBm"), (value) => withUnit(value, "dB")],
  steps: [(value) => count(value, "step")],
  rate: [() => "echo"],
};
const NAMES = { steps: "Its own steps", walls: "The plan's walls" };

/** Messages put commands between backticks. */
const prose = (message) => sentence(message).split("`").map((part, index) => (index % 2 ? h("code", part) : part));

function sourcesTable(sources) {
  const miss = ({ kind, residual }) => residual != null && READINGS[kind]?.[1]?.(Math.abs(residual));
  const named = ({ kind, name, rejected }) => [NAMES[kind] ?? name, rejected && [" ", badge("rejected", "bad")]];
  return [
    table([
      ["Rests on", named],
      ["Reads", ({ kind, value }) => READINGS[kind]?.[0](value), "number"],
      sources.some(miss) && ["Off by", miss, "number"],
    ], sources),
    sources.some((one) => one.rejected) && h("small", "A rejected source keeps disagreeing with the others, and is outvoted."),
  ];
}

function walkFacts(walk) {
  const rivals = walk.candidates.map((one) => h("div", sectorOf(one), quiet(` · ${percent(one.probability)} likely`)));
  return [
    [rivals.length ? "Candidates" : "Bearing", rivals.length ? rivals : directionOf(walk)],
    ["Range", [metres(walk.range_m), quiet(` · ${metres(walk.range_low_m)} to ${metres(walk.range_high_m)}`)]],
    ["From", walk.bssid ? h("code", walk.bssid) : "an unnamed access point"],
    ["0° is", walk.north_known ? "magnetic north" : "the walk's own zero, as the phone did not know north"],
  ];
}

/** `target` is undefined for a device that is not in this view. `answer` is from GET /devices/{id}/position. */
function bodyOf(targets, target, answer, site) {
  if (!target && !answer) return loading();
  if (!target && !site && !answer.position && answer.device_kind === "phone") {
    // A bearing needs no site, so what a position lacks is beside the point here.
    const last = answer.walk && ` Its last walk was ${ago(targets.ageOf({ walk: answer.walk }))}.`;
    return [row(badge("not walking")), h("p", "It has a bearing only while the app sends a walk.", last)];
  }
  const { position, walk, sources = [], zones = [] } = target ?? {};
  const state = targets.stateOf(target ?? {});
  // The server looks harder for a cause when it is asked about one device.
  const unplaced = site && ["unplaced", "lost"].includes(state) && answer && !answer.position;
  const speaker = !target || unplaced ? answer : target;
  const elsewhere = !target && answer.position && "It has a position, in another view.";
  const aged = state === "stale" && ["ok", "stale", "resolved"].includes(speaker.status) && "It may have moved since.";
  const message = elsewhere || aged || speaker.message;
  const own = site && answer?.walk && (!position || speaker.status !== "ok") && targets.stateOf({ walk: answer.walk }) !== "lost";
  const verdict = (!elsewhere && doubtOf({ ...speaker, finished: target?.finished }, state)) || (target && badge("live", "good"));
  return [
    row(verdict, target?.simulated && badge("simulated"), state !== "unplaced" && quiet(`Updated ${ago(targets.ageOf(target))}`)),
    message && notice(prose(message), state === "fresh" && ["ok", "resolved"].includes(speaker.status) ? "" : "warn"),
    (position || walk) && facts(
      position && [state === "lost" ? "Last place" : "Place", place(position)],
      position && ["Likely error", metres(position.sd_m, position.sd_m < 0.1 ? 2 : 1)],
      position && site.settings.plan && state !== "lost" && ["Zone", zones.join(", ") || "none"],
      ...(walk ? walkFacts(walk) : []),
    ),
    sources.length > 0 && state !== "lost" && sourcesTable(sources),
    own && [h("h3", "By its own walk"), facts(...walkFacts(answer.walk))],
  ];
}

function linksOf(id, answer, site) {
  const inSite = answer?.position && answer.site_id !== site?.id;
  return [
    inSite && link(`/live${queryOf({ site: answer.site_id, device: id })}`, "Show in its site"),
    site && answer?.walk && link(`/live${queryOf({ site: "none", device: id })}`, "Bearing"),
    answer?.walk && link(`/history/${answer.walk.session_id}`, "Replay"),
    site && link(`/visits${queryOf({ site: site.id, device: id })}`, "Visits"),
    link(`/devices/${id}`, "Device"),
  ];
}

export function targetDetails(targets, close) {
  const [name, body, links] = [h("h2"), h("div", { class: "stack" }), row()];
  const top = h("div", { class: "heading" }, name, button("Close", close, "small"));
  const element = h("section", { class: "card live-details", "aria-label": "Chosen target", hidden: true }, top, body, links);

  function update({ id, answer }, site) {
    element.hidden = !id;
    if (!id) return;
    const target = targets.byId.get(id);
    refill(name, target?.name ?? answer?.device_name);
    refill(body, bodyOf(targets, target, answer, site));
    refill(links, linksOf(id, answer, site));
  }

  return { element, update };
}

// Everyone in a site, on its plan, or on rings about its access point if it has none.
import { get, me } from "../../api.js";
import { symbol } from "../../map.js";
import { empty, linkButton } from "../../ui.js";
import { drawEllipse, drawRings, drawSources, drawTrail, drawWalk, glide, toneOf } from "./drawing.js";
import { key } from "./parts.js";
import { TRAIL_S } from "./targets.js";

const FEW = 5;
const CROWD = 30;
const SITE_EVERY_S = 10;

const placeOf = ({ x_m, y_m }) => [x_m, y_m];

export class SiteView {
  #checkedS = -Infinity;
  #trailed = new Set();
  #silent = new Set();

  constructor(site, plan, targets) {
    Object.assign(this, { plan, targets, query: { site_id: site.id } });
    this.#show(site);
  }

  #show(site) {
    const { access_points, plan, image_frame } = site.settings;
    const placed = [...access_points, ...site.receivers.map((one) => one.settings)];
    Object.assign(this, { site, fixtures: new Map(placed.map((one) => [one.name, placeOf(one)])) });
    this.centre = plan || (site.image && image_frame) ? null : placed.length ? placeOf(placed[0]) : [0, 0];
    this.plan.showPlan(site);
    this.#showFixtures();
  }

  #showFixtures() {
    this.plan.showFixtures(this.site, ({ id }) => (this.#silent.has(id) ? "warn" : ""));
  }

  async refresh(signal, chosenId) {
    this.targets.takePositions(await get(`/sites/${this.site.id}/positions`, {}, signal), this.site.simulated);
    if (Math.abs(this.targets.nowS - this.#checkedS) > SITE_EVERY_S) await this.#checkSite(signal);
    const { byId } = this.targets;
    const wanted = [...byId.keys()].filter((id) => !this.#trailed.has(id) && (byId.size <= FEW || id === chosenId));
    await Promise.all(wanted.map((id) => this.#fetchTrail(id, signal)));
  }

  /** Someone may have edited it, and receivers fall silent. */
  async #checkSite(signal) {
    const path = `/sites/${this.site.id}`;
    const [sites, health] = await Promise.all([get("/sites", {}, signal), get(`${path}/health`, { within_s: 1 }, signal)]);
    if (sites.find(({ id }) => id === this.site.id)?.revision !== this.site.revision) this.#show(await get(path, {}, signal));
    const silent = health.filter(({ online }) => !online).map((one) => one.receiver_id);
    if (String(silent) !== String([...this.#silent])) {
      this.#silent = new Set(silent);
      this.#showFixtures();
    }
    this.#checkedS = this.targets.nowS;
  }

  async #fetchTrail(id, signal) {
    const since = new Date(1000 * (this.targets.nowS - TRAIL_S)).toISOString();
    this.#trailed.add(id);
    // Without it the trail merely starts now.
    const track = await get(`/devices/${id}/track`, { ...this.query, since, max_points: 120 }, signal).catch(() => null);
    this.targets.extendTrail(id, track?.items ?? []);
  }

  takeEvent(event) {
    this.targets.takeEvent(event, this.site.simulated);
  }

  /** How far about `centre` to show, in steps so that the map seldom jumps. Null with a plan. */
  reachM({ answer }) {
    if (!this.centre) return null;
    const positions = [...this.targets.byId.values()].filter((one) => one.position).map((one) => placeOf(one.position));
    const apart = [...positions, ...this.fixtures.values()].map(([x, y]) => Math.hypot(x - this.centre[0], y - this.centre[1]));
    return 10 * Math.ceil(Math.max(10, answer?.position ? 0 : answer?.walk?.range_high_m ?? 0, ...apart) / 10);
  }

  paint(overlay, nowMs, { id: chosenId, answer }, reachM) {
    const { targets, site: { settings } } = this;
    const nameRings = this.centre && drawRings(overlay, this.centre, reachM, settings.north_deg);
    const shown = [...targets.byId.values()].flatMap((target) => {
      const [state, chosen] = [targets.stateOf(target), target.id === chosenId];
      if (state === "unplaced" || (state === "lost" && !chosen)) return [];
      const way = glide(target, placeOf(target.position), nowMs);
      return { target, chosen, fresh: state === "fresh", tone: toneOf(target, state), ...way };
    }).sort((a, b) => a.chosen - b.chosen);

    // Zooming in on part of a crowd brings its names back.
    const crowded = shown.filter(({ target }) => overlay.isInView(placeOf(target.position))).length > CROWD;
    for (const { target, chosen, fresh, tone, place } of shown) {
      const faint = crowded && !chosen;
      const lengthS = chosen ? TRAIL_S : faint ? TRAIL_S / 10 : TRAIL_S / 3;
      drawTrail(overlay, target, place, tone, targets.nowS, { lengthS, width: faint ? 1 : chosen ? 2.5 : 1.5 });
      drawEllipse(overlay, target, place, tone, { fresh, faint });
      if (fresh && !chosenId && shown.length <= FEW) drawSources(overlay, target, this.fixtures, tone, 0.3);
    }
    const chosen = targets.byId.get(chosenId);
    if (chosen && targets.stateOf(chosen) !== "lost") {
      const state = chosen.position ? targets.stateOf(chosen) : "fresh";
      drawSources(overlay, chosen, this.fixtures, toneOf(chosen, state), 0.85);
    }
    if (chosen?.status !== "ok" && answer?.walk) this.#paintWalk(overlay, chosen?.series ?? "accent", answer.walk);
    for (const { target, chosen, fresh, tone, place } of shown) overlay.dot(target.id, place, tone, { hollow: !fresh, chosen });
    for (const { target, chosen, tone, place } of shown.toReversed()) {
      if (chosen || !crowded) overlay.text(target.name, place, tone, chosen ? 22 : 17);
    }
    nameRings?.();
    return shown.some(({ moving }) => moving);
  }

  /** Where the site knows little, the phone's own bearing still says something. */
  #paintWalk(overlay, tone, walk) {
    const { access_points, north_deg: northDeg } = this.site.settings;
    const origin = access_points.find(({ bssids }) => bssids.includes(walk.bssid));
    if (origin && walk.north_known && this.targets.stateOf({ walk }) === "fresh") {
      drawWalk(overlay, walk, placeOf(origin), tone, { northDeg, faint: true });
    }
  }

  legend() {
    return [
      [symbol("ap"), "Access point"],
      [symbol("receiver"), "Receiver"],
      [symbol("receiver", null, "warn"), "Silent"],
      [key("region"), "90% region"],
      [key("ray"), "Bearing"],
      [key("ray rejected"), "Rejected"],
      [key("stale"), "Stale"],
    ];
  }

  nobody() {
    if (this.fixtures.size) {
      return empty("Nobody has a position here", "Start a walk in the app, or carry a tag past the receivers.",
        me.isAdmin && linkButton("/devices/pair", "Pair a phone"));
    }
    return empty("Nothing can place anyone yet", "This site needs an access point or receivers on its plan.",
      me.isAdmin && linkButton(`/sites/${this.site.id}`, "Edit the site", "primary"));
  }
}

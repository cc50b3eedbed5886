// Phones about their access point, by their walks alone. It needs no site.
import { get, me } from "../../api.js";
import { fixture, symbol } from "../../map.js";
import { empty, linkButton } from "../../ui.js";
import { drawRings, drawWalk, toneOf } from "./drawing.js";
import { key } from "./parts.js";

const REACHES_M = [10, 15, 20, 30, 40, 60, 80, 100, 150, 200, 500];

export class PolarView {
  centre = [0, 0];
  #shown = [];

  constructor(plan, targets) {
    Object.assign(this, { plan, targets });
    fixture("ap", { name: "Access point", x_m: 0, y_m: 0 }).addTo(plan.fixtures);
  }

  async refresh(signal, chosenId) {
    this.targets.takeWalkers(await get("/walkers", {}, signal));
    this.#pick(chosenId);
  }

  /** The chosen phone, or the latest, and those whose bearings share its access point and its north. */
  #pick(chosenId) {
    const { targets } = this;
    const walking = [...targets.byId.values()].filter(({ walk }) => walk);
    walking.sort((a, b) => a.simulated - b.simulated || targets.ageOf(a) - targets.ageOf(b));
    const steady = walking.find((one) => one === this.#shown[0] && targets.stateOf(one) === "fresh");
    const lead = chosenId ? walking.find(({ id }) => id === chosenId) : steady ?? walking[0];
    const alike = ({ walk }) => walk.bssid && walk.bssid === lead.walk.bssid && walk.north_known && lead.walk.north_known;
    this.#shown = lead ? [lead, ...walking.filter((one) => one !== lead && alike(one) && targets.stateOf(one) !== "lost")] : [];
    for (const one of walking) one.offMap = !this.#shown.includes(one);
    this.plan.element.classList.toggle("no-north", lead?.walk.north_known === false);
  }

  reachM() {
    const farM = Math.max(0, ...this.#shown.map(({ walk }) => walk.range_high_m));
    return REACHES_M.find((reach) => reach >= farM) ?? REACHES_M.at(-1);
  }

  paint(overlay, nowMs, { id: chosenId }, reachM) {
    const nameRings = drawRings(overlay, this.centre, reachM);
    const marks = this.#shown.flatMap((target) => {
      const [state, chosen] = [this.targets.stateOf(target), target.id === chosenId];
      const [tone, fresh] = [toneOf(target, state), state === "fresh"];
      const found = drawWalk(overlay, target.walk, this.centre, tone, { fresh, faint: Boolean(chosenId) && !chosen });
      if (!found.length) overlay.text(`${target.name}: no direction yet`, [0, target.walk.range_m], tone, 10);
      return found.map((mark) => ({ ...mark, target, tone, fresh, chosen }));
    });
    for (const { target, place, tone, fresh, chosen, chance } of marks) {
      overlay.dot(target.id, place, tone, { hollow: !fresh || Boolean(chance), chosen: chosen && !chance });
      overlay.text(chance ? `${chance}: ${target.name}` : target.name, place, tone, 22);
    }
    nameRings();
    return false;
  }

  legend() {
    return [
      [symbol("ap"), "Access point"],
      [key("region"), "80% bounds of bearing and range"],
      [key("stale"), "Stale, or one of two candidates"],
    ];
  }

  nobody(devices) {
    if (devices.some(({ paired }) => paired)) {
      return empty("Nobody is walking", "Choose Start a walk in the app, and follow its instructions. The bearing shows here.");
    }
    const advice = "A phone and one access point are enough. ";
    return empty("No phone yet", advice + (me.isAdmin ? "Pair one to begin." : "Ask an administrator to pair one."),
      me.isAdmin && linkButton("/devices/pair", "Pair a phone", "primary"));
  }
}

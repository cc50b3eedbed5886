// What is known of each target. Ages are by the server's clock, since the browser's may be wrong.
import { seriesOf } from "../../map.js";

// As in docs/queries.md.
const STALE_AFTER_S = 10;
const LOST_AFTER_S = 60;
export const TRAIL_S = 60;

const secondsOf = (time) => Date.parse(time) / 1000;

/** A target has an `id`, a `name`, a `series` colour, a `trail`, and the API's fields for its position or its walk. */
export class Targets {
  byId = new Map();
  #clockOffsetS = 0;

  get nowS() {
    return performance.now() / 1000 + this.#clockOffsetS;
  }

  setClock(time) {
    this.#clockOffsetS = secondsOf(time) - performance.now() / 1000;
  }

  ageOf({ position, walk }) {
    const time = (position ?? walk)?.time;
    return time ? Math.max(this.nowS - secondsOf(time), 0) : null;
  }

  /** "fresh", "stale", "lost", or "unplaced". */
  stateOf(target) {
    const ageS = this.ageOf(target);
    return ageS === null ? "unplaced" : ageS > LOST_AFTER_S ? "lost" : ageS > STALE_AFTER_S ? "stale" : "fresh";
  }

  /** From GET /sites/{id}/positions. Events that overtook it are kept. */
  takePositions({ at, devices }, simulated) {
    this.#keepOnly(at, devices);
    for (const one of devices) {
      const target = Object.assign(this.#named(one), { simulated });
      const position = one.position ?? one.last_position;
      if (position && target.position && secondsOf(position.time) < secondsOf(target.position.time)) continue;
      Object.assign(target, { status: one.status, message: one.message, sources: one.sources, zones: one.zones });
      this.#place(target, position);
    }
  }

  /** From GET /walkers. */
  takeWalkers({ at, devices }) {
    this.#keepOnly(at, devices);
    for (const one of devices) {
      const { status = "listening", message = "Its walk has begun, and has given no signal strength yet." } = one.walk ?? {};
      Object.assign(this.#named(one), { walk: one.walk, simulated: one.simulated, finished: one.finished, status, message });
    }
  }

  takeEvent(event, simulated) {
    const target = Object.assign(this.#named(event), { simulated, eventS: this.nowS });
    const others = target.zones.filter((zone) => zone !== event.zone);
    if (event.kind === "position") {
      Object.assign(target, { status: event.status, message: event.message, sources: event.sources });
      this.#place(target, event.position);
    } else {
      target.zones = { entered: [event.zone, ...others], left: others, lost: [] }[event.kind];
    }
  }

  /** Puts stored positions before those that this page has seen. */
  extendTrail(id, positions) {
    const trail = this.byId.get(id)?.trail;
    const earlier = positions.map(pointOf).filter(({ tS }) => tS < (trail?.[0]?.tS ?? Infinity));
    trail?.unshift(...earlier);
  }

  #keepOnly(at, devices) {
    this.setClock(at);
    const listed = new Set(devices.map((one) => one.device_id));
    for (const [id, target] of this.byId) {
      if (!listed.has(id) && !(target.eventS > this.nowS - 2)) this.byId.delete(id);
    }
  }

  #named({ device_id: id, device_name: name }) {
    if (!this.byId.has(id)) {
      this.byId.set(id, { id, series: this.#freeSeries(id), status: "pending", sources: [], zones: [], trail: [] });
    }
    return Object.assign(this.byId.get(id), { name });
  }

  /** Its usual colour, unless another target has that and some colour is unused. */
  #freeSeries(id) {
    const taken = new Set([...this.byId.values()].map(({ series }) => series));
    const all = Array.from({ length: 8 }, (_, index) => `series-${index}`);
    return [seriesOf(id), ...all].find((series) => !taken.has(series)) ?? seriesOf(id);
  }

  #place(target, position) {
    target.position = position;
    if (!position) return;
    const [point, { trail }] = [pointOf(position), target];
    while (trail.length && trail.at(-1).tS >= point.tS) trail.pop();
    trail.push(point);
    while (trail[0].tS < point.tS - TRAIL_S) trail.shift();
  }
}

const pointOf = ({ time, x_m, y_m }) => ({ tS: secondsOf(time), place: [x_m, y_m] });

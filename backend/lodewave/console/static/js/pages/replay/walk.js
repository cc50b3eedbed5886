// What GET /sessions/{id}/replay gives, and how things stood at any time of it.

/** Positions further apart than this, and than their usual spacing, are not joined. */
const GAP_S = 15;
const STEP_S = 1;

/** The place of the last of the sorted `times` that is not after `t`, or -1. */
export function indexAt(times, t) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= t + 1e-3) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Time since the start, as a stopwatch shows it. */
export function stopwatch(seconds) {
  const whole = Math.round(seconds);
  const two = (value) => String(Math.floor(value)).padStart(2, "0");
  const minutes = whole < 3600 ? Math.floor(whole / 60) : `${Math.floor(whole / 3600)}:${two((whole / 60) % 60)}`;
  return `${minutes}:${two(whole % 60)}`;
}

const placeIn = (columns, index) => [columns.x_m[index], columns.y_m[index]];
const between = (from, to, share) => from.map((value, axis) => value + (to[axis] - value) * Math.max(share, 0));

export class Walk {
  constructor(replay, site) {
    Object.assign(this, replay, { site });
    this.endS = this.periods.t_s.reduce((latest, t) => Math.max(latest, t), 0);
    this.estimateTimes = this.estimates.map((one) => one.t_s);
    this.legTimes = this.legs.map(({ leg }) => leg.t_s);
    this.isPlaced = Boolean(site && this.on_site?.positions.t_s.length);
    this.gapS = GAP_S + this.endS / 1000;
  }

  estimateAt(t) {
    return this.estimates[indexAt(this.estimateTimes, t)];
  }

  legAt(t) {
    return this.legs[indexAt(this.legTimes, t)];
  }

  /** The place in `periods` of the one that holds `t`, or -1 in unrecorded time. */
  periodAt(t) {
    const index = indexAt(this.periods.t_s, t - 0.01) + 1;
    return this.periods.start_s[index] <= t ? index : -1;
  }

  /** By dead reckoning. A step is shown over the second before it lands. */
  reckonedAt(t) {
    const { t_s } = this.steps;
    const index = indexAt(t_s, t);
    const here = index < 0 ? [0, 0] : placeIn(this.steps, index);
    if (index + 1 === t_s.length) return here;
    const leaves = Math.max(t_s[index] ?? 0, t_s[index + 1] - STEP_S);
    return between(here, placeIn(this.steps, index + 1), (t - leaves) / (t_s[index + 1] - leaves));
  }

  /** The fused position, or null where there is none. */
  positionAt(t) {
    const { positions } = this.on_site;
    const { t_s, xx_m2, xy_m2, yy_m2 } = positions;
    const index = Math.max(indexAt(t_s, t), 0);
    if (Math.abs(t - t_s[index]) > this.gapS) return null;
    const spanS = t_s[index + 1] - t_s[index];
    const here = placeIn(positions, index);
    const isJoined = spanS > 0 && spanS <= this.gapS;
    const [x_m, y_m] = isJoined ? between(here, placeIn(positions, index + 1), (t - t_s[index]) / spanS) : here;
    const covariance_m2 = [[xx_m2[index], xy_m2[index]], [xy_m2[index], yy_m2[index]]];
    return { x_m, y_m, covariance_m2, sd_m: Math.sqrt(xx_m2[index] + yy_m2[index]) };
  }

  /** An access point by its name on the site, if it has one. */
  nameOf(bssid) {
    return this.site?.settings.access_points.find((one) => one.bssids.includes(bssid))?.name ?? bssid ?? "unnamed";
  }
}

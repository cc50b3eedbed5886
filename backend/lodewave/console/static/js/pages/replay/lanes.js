// The timeline's lanes. Each draws itself with a pen that maps time to x and values to y.
import { bearing, count, degrees, metres, withUnit } from "../../format.js";
import { indexAt } from "./walk.js";

const STATES = { "STAT-1": "edge", MOV: "series-3", "STAT-2": "series-4" };
const FRESH_READING_S = 10;

/** Those with the same value that follow one another without a gap become one. */
function bands({ start_s, t_s, state }) {
  const found = [];
  state.forEach((text, index) => {
    const last = found.at(-1);
    if (last?.text === text && last.t_s === start_s[index]) last.t_s = t_s[index];
    else found.push({ text, start_s: start_s[index], t_s: t_s[index], tone: STATES[text] });
  });
  return found;
}

const extreme = (pick, values, from) => values.reduce((best, value) => pick(best, value), from);

/** A lane has a `name`, a `height` in pixels, a `range` if it has a scale, `draw(pen)` and `valueAt(t)`. */
export function lanesOf(walk) {
  const { periods, readings, estimates, on_site } = walk;
  const ofPeriod = (describe) => (t) => (walk.periodAt(t) < 0 ? "no data" : describe(walk.periodAt(t)));
  const states = bands(periods);
  const cadence = periods.steps.map((steps, index) => steps / Math.max(periods.t_s[index] - periods.start_s[index], 1));
  const doubts = walk.isPlaced && on_site.positions.xx_m2.map((xx, index) => Math.sqrt(xx + on_site.positions.yy_m2[index]));
  const lanes = [
    {
      name: "State", height: 28,
      draw: (pen) => states.forEach(pen.band),
      valueAt: ofPeriod((index) => periods.state[index]),
    },
    walk.isPlaced && on_site.stays.length > 0 && {
      name: "Zone", height: 28,
      draw: (pen) => on_site.stays.forEach((stay) => pen.band({ ...stay, text: stay.zone, tone: "accent" })),
      valueAt: (t) => on_site.stays.findLast((stay) => stay.start_s <= t && t <= stay.t_s + 0.01)?.zone ?? "–",
    },
    readings.t_s.length > 0 && {
      name: "RSSI", height: 50, unit: " dBm",
      range: [
        5 * Math.floor(extreme(Math.min, readings.rssi_dbm, 0) / 5 - 0.1),
        5 * Math.ceil(extreme(Math.max, readings.rssi_dbm, -200) / 5),
      ],
      draw: (pen) => pen.dots(readings.t_s, readings.rssi_dbm, (index) => `series-${readings.link[index] % 8}`),
      valueAt(t) {
        const index = indexAt(readings.t_s, t);
        return withUnit(t - readings.t_s[index] < FRESH_READING_S ? readings.rssi_dbm[index] : null, "dBm");
      },
    },
    {
      name: "Steps", height: 34, unit: "/s",
      range: [0, Math.ceil(extreme(Math.max, cadence, 2))],
      draw: (pen) => pen.bars(periods.start_s, periods.t_s, cadence, () => "series-3"),
      valueAt: (t) => count(indexAt(walk.steps.t_s, t) + 1, "step"),
    },
    {
      name: "Heading", height: 50, unit: "°", range: [0, 360],
      draw: (pen) => pen.dots(
        periods.t_s.map((t, index) => (t + periods.start_s[index]) / 2),
        periods.heading_deg,
        () => "series-1",
      ),
      valueAt: ofPeriod((index) => bearing(periods.heading_deg[index])),
    },
    estimates.length > 0 && {
      name: "Bearing ±", height: 50, unit: "°", range: [0, 180],
      draw(pen) {
        const ends = [...walk.estimateTimes.slice(1), walk.endS];
        const toneOf = (index) => (estimates[index].status === "resolved" ? "good" : "warn");
        pen.bars(walk.estimateTimes, ends, estimates.map((one) => one.within_deg), toneOf);
      },
      valueAt: (t) => degrees(walk.estimateAt(t)?.within_deg),
    },
    doubts && {
      name: "Position ±", height: 34, unit: " m",
      range: [0, Math.ceil(extreme(Math.max, doubts, 1))],
      draw: (pen) => pen.dots(on_site.positions.t_s, doubts, () => "accent"),
      valueAt: (t) => metres(walk.positionAt(t)?.sd_m),
    },
  ];
  return lanes.filter(Boolean);
}

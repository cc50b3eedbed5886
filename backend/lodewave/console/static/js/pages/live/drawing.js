// How targets, and what they rest on, are drawn.
import { metres, percent } from "../../format.js";
import { along, ellipse, sector } from "../../map.js";
import { TRAIL_S } from "./targets.js";

const GLIDE_MS = 450;
const LONGEST_GAP_S = 15;
const LONGEST_LEAP_M = 2;
const FASTEST_M_PER_S = 3;
const DASHED = [5, 4];
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export const toneOf = ({ series }, state) => (state === "fresh" ? series : "quiet");

/** Where to draw a target that is on its way to `place`, and whether it has yet to arrive. */
export function glide(target, place, nowMs) {
  const shareOf = ({ startMs }) => (stillness.matches ? 1 : Math.min((nowMs - startMs) / GLIDE_MS, 1));
  const placeOf = (way) => way.from.map((from, axis) => from + shareOf(way) * (way.to[axis] - from));
  target.way ??= { from: place, to: place, startMs: -Infinity };
  if (place.some((value, axis) => value !== target.way.to[axis])) {
    target.way = { from: placeOf(target.way), to: place, startMs: nowMs };
  }
  return { place: placeOf(target.way), moving: shareOf(target.way) < 1 };
}

/** Rings at round distances, and spokes from north. */
export function drawRings(overlay, centre, reachM, northDeg = 0) {
  const least = Math.max(reachM / 5, 40 / overlay.pxPerM);
  const stepM = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least))).find((step) => step >= least);
  const rings = Math.max(Math.floor(reachM / stepM + 1e-6), 1);
  const faint = { tone: "edge", stroke: 0.45 };
  for (let ring = 1; ring <= rings; ring++) overlay.circle(centre, ring * stepM * overlay.pxPerM, faint);
  for (let turn = 0; turn < 360; turn += 30) {
    const out = (px, fromM) => along(centre, turn - northDeg, fromM + px / overlay.pxPerM);
    overlay.line([out(14, 0), out(0, rings * stepM)], { ...faint, stroke: turn % 90 ? 0.18 : 0.45 });
  }
  return function nameThem() {
    for (let ring = 1; ring <= rings; ring++) {
      overlay.text(metres(ring * stepM, stepM < 1 ? 1 : 0), along(centre, 165 - northDeg, ring * stepM), "quiet");
    }
    for (let turn = 0; turn < 360; turn += 90) {
      overlay.text(`${turn}°`, along(centre, turn - northDeg, rings * stepM + 16 / overlay.pxPerM), "quiet");
    }
  };
}

/** Not across a silence, nor where the estimate leapt further than anyone walks. */
function areJoined({ tS: fromS, place: from }, { tS, place }) {
  const apartM = Math.hypot(place[0] - from[0], place[1] - from[1]);
  return tS - fromS <= LONGEST_GAP_S && apartM <= LONGEST_LEAP_M + FASTEST_M_PER_S * (tS - fromS);
}

/** The older part is fainter. */
export function drawTrail(overlay, { trail }, head, tone, nowS, { lengthS = TRAIL_S, width }) {
  const points = [...trail.slice(0, -1), { ...trail.at(-1), place: head }].filter(({ tS }) => tS > nowS - lengthS);
  const fadeOf = ({ tS }) => Math.ceil(Math.min(1 - (nowS - tS) / lengthS, 1) * 4) / 4;
  for (let first = 0, last = 1; last <= points.length; last++) {
    const broken = last === points.length || !areJoined(points[last - 1], points[last]);
    if (!broken && fadeOf(points[last]) === fadeOf(points[first])) continue;
    const places = points.slice(first, broken ? last : last + 1).map(({ place }) => place);
    if (places.length > 1) overlay.line(places, { tone, width, stroke: 0.6 * fadeOf(points[first]) });
    first = last;
  }
}

export function drawEllipse(overlay, { position }, [x_m, y_m], tone, { fresh, faint }) {
  const style = { tone, fill: faint ? 0 : fresh ? 0.15 : 0.06, stroke: faint ? 0.45 : 0.8, dash: fresh ? [] : DASHED };
  overlay.outline(ellipse({ ...position, x_m, y_m }), style);
}

/** Bearings as rays and ranges as circles. `fixtures` maps names to places. */
export function drawSources(overlay, { sources, position }, fixtures, tone, strength) {
  for (const { name, kind, value, rejected } of sources) {
    const from = fixtures.get(name);
    if (!from || value == null) continue;
    const style = { tone: rejected ? "bad" : tone, stroke: strength, width: 1.25, dash: rejected ? DASHED : [] };
    const apartM = position ? Math.hypot(position.x_m - from[0], position.y_m - from[1]) : 15;
    if (kind === "range") overlay.circle(from, value * overlay.pxPerM, style);
    if (kind !== "bearing") continue;
    const end = along(from, value, apartM + (rejected ? 0 : 40 / overlay.pxPerM));
    overlay.line([along(from, value, 10 / overlay.pxPerM), end], style);
    if (rejected) overlay.cross(end, { ...style, width: 2, dash: [] });
  }
}

export const pointsSomewhere = (walk) => !["no_movement", "no_heading"].includes(walk.status) && walk.within_deg < 180;

/** A walk's 80% sector, or both of its candidates, or a ring if it has no direction. Returns the places to mark. */
export function drawWalk(overlay, walk, centre, tone, { northDeg = 0, fresh = true, faint = false } = {}) {
  const style = { tone, fill: faint ? 0.06 : 0.17, stroke: faint ? 0.35 : 0.8, dash: fresh ? [] : DASHED };
  const [near, far] = [walk.range_low_m, walk.range_high_m];
  if (!walk.candidates.length && !pointsSomewhere(walk)) {
    const band = { tone, stroke: style.fill, width: Math.max((far - near) * overlay.pxPerM, 1) };
    overlay.circle(centre, ((near + far) / 2) * overlay.pxPerM, band);
    overlay.circle(centre, walk.range_m * overlay.pxPerM, { ...style, fill: 0, dash: DASHED });
    return [];
  }
  return (walk.candidates.length ? walk.candidates : [walk]).map(({ bearing_deg, within_deg, range_m, probability }) => {
    const [turned, rival] = [bearing_deg - northDeg, probability !== undefined];
    const place = along(centre, turned, range_m);
    overlay.outline(sector(centre, turned, within_deg, Math.min(near, range_m), Math.max(far, range_m)), style);
    const ray = { ...style, fill: 0, width: 1.5, dash: rival || !fresh ? DASHED : [] };
    overlay.line([along(centre, turned, 10 / overlay.pxPerM), place], ray);
    return { place, chance: rival ? percent(probability) : null };
  });
}

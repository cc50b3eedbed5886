// The map: the path, the walker, where the access point may be, and the latest leg's two candidates.
import { fill, h } from "../../dom.js";
import { L, PlanMap, along, at, ellipse, label, sector } from "../../map.js";
import { button, row } from "../../ui.js";
import { isSettledAt } from "./legs.js";
import { indexAt } from "./walk.js";

const TRAIL_POINTS = 400;
const DIRECTIONLESS = ["no_movement", "no_heading"];

/** The frame that things are drawn in. `turnDeg` is taken off a bearing, and is null if that is not known. */
function frameOf(walk, onPlan) {
  if (!onPlan) {
    const { t_s, x_m, y_m } = walk.steps;
    const points = { t_s: [0, ...t_s], x_m: [0, ...x_m], y_m: [0, ...y_m] };
    return { points, gapS: Infinity, turnDeg: 0, placeAt: (t) => walk.reckonedAt(t) };
  }
  function placeAt(t) {
    const position = walk.positionAt(t);
    return position && [position.x_m, position.y_m];
  }
  return {
    points: walk.on_site.positions,
    gapS: walk.gapS,
    turnDeg: walk.north_known ? walk.site.settings.north_deg : null,
    placeAt,
  };
}

/** The unbroken runs of the points from `first` to `last`, for Leaflet. */
function stretches({ points: { t_s, x_m, y_m }, gapS }, first, last) {
  const runs = [[]];
  for (let index = first; index <= last; index++) {
    if (index > first && t_s[index] - t_s[index - 1] > gapS) runs.push([]);
    runs.at(-1).push([y_m[index], x_m[index]]);
  }
  return runs;
}

const key = (kind, text) => h("span", h("i", { class: `key ${kind}` }), text);

export function pathView(page, walk, player) {
  const view = new PlanMap(page.signal, "The path");
  const { map } = view;
  // In a layer of its own, a long path is not painted again at every frame.
  map.createPane("whole").style.zIndex = 350;
  const shape = (make, className, options) => make([], { className, interactive: false, ...options }).addTo(map);
  const dot = (className, radius) => L.circleMarker([0, 0], { className, radius, interactive: false });
  const whole = shape(L.polyline, "replay-whole", { pane: "whole" });
  const [region, doubt] = [shape(L.polygon, "replay-region"), shape(L.polygon, "replay-doubt")];
  const [trail, rivals] = [shape(L.polyline, "replay-trail"), L.layerGroup().addTo(map)];
  const start = label(dot("replay-start", 4), "Start", { direction: "top" }).addTo(map);
  const walker = dot("replay-walker", 6);
  const legend = h("div", { class: "legend" });
  const switches = row();
  let frame, onPlan, shownEstimate, shownLeg;

  const towardsAp = (from, bearingDeg, metres) => along(from, bearingDeg + 180 - frame.turnDeg, metres);

  function drawEstimate(estimate) {
    const from = estimate && frame.turnDeg !== null && frame.placeAt(estimate.t_s);
    if (!from || DIRECTIONLESS.includes(estimate.status)) return region.setLatLngs([]);
    const sides = estimate.candidates.length ? estimate.candidates : [estimate];
    const outline = (one) =>
      sector(from, one.bearing_deg + 180 - frame.turnDeg, one.within_deg, estimate.range_low_m, estimate.range_high_m);
    region.setLatLngs(sides.map((one) => [outline(one)]));
  }

  function drawLeg({ leg, settled } = {}, isSettled) {
    rivals.clearLayers();
    const end = leg && frame.turnDeg !== null && frame.placeAt(leg.t_s);
    if (!end) return;
    leg.candidates_deg.forEach((bearingDeg, side) => {
      const className = `replay-candidate${!isSettled ? "" : settled.candidate === side ? " chosen" : " dropped"}`;
      const place = at(towardsAp(end, bearingDeg, leg.r2_m));
      L.polyline([at(end), place], { className, interactive: false }).addTo(rivals);
      label(dot(className, 3).setLatLng(place), ["left", "right"][side], { direction: "top" }).addTo(rivals);
    });
  }

  function show(t) {
    const [here, last] = [frame.placeAt(t), indexAt(frame.points.t_s, t)];
    const runs = stretches(frame, Math.max(last - TRAIL_POINTS, 0), last);
    if (here) {
      runs.at(-1).push(at(here));
      walker.setLatLng(at(here)).addTo(map);
    } else walker.remove();
    trail.setLatLngs(runs);
    doubt.setLatLngs(here && onPlan ? ellipse(walk.positionAt(t)) : []);
    const [estimate, leg] = [walk.estimateAt(t), walk.legAt(t)];
    if (estimate !== shownEstimate) drawEstimate((shownEstimate = estimate));
    const legState = leg && `${leg.leg.index} ${isSettledAt(leg, t)}`;
    if (legState !== shownLeg) drawLeg(leg, leg && isSettledAt(leg, t));
    shownLeg = legState;
  }

  function draw() {
    onPlan = walk.isPlaced && page.query.view !== "walk";
    frame = frameOf(walk, onPlan);
    shownEstimate = shownLeg = null;
    if (onPlan) view.showSite(walk.site);
    else for (const group of [view.plan, view.fixtures]) group.clearLayers();
    if (!onPlan) view.needle.style.rotate = "0deg";
    view.needle.parentElement.hidden = !onPlan && !walk.north_known;
    const runs = stretches(frame, 0, frame.points.t_s.length - 1);
    start.setLatLng(runs[0][0]);
    fit(L.latLngBounds(runs.flat()));
    whole.setLatLngs(runs);
    fill(legend,
      key(
        "trail",
        onPlan
          ? (walk.on_site.smoothed ? "Smoothed track" : "Live track, not yet smoothed")
          : "Path, by steps and heading",
      ),
      onPlan && key("doubt", "Position, 90%"),
      frame.turnDeg !== null && walk.estimates.length > 0 && key("region", "Access point, 80%"),
      frame.turnDeg !== null && walk.legs.length > 0 && key("candidate", "The leg's two candidates"),
    );
    for (const one of switches.children) one.ariaPressed = String((one === switches.firstChild) === onPlan);
    show(player.t);
  }

  /** The path, and on its own the access point too. A mall's whole plan would make a speck of one walk. */
  function fit(bounds) {
    const last = walk.estimates.at(-1);
    if (!onPlan && last && !DIRECTIONLESS.includes(last.status)) {
      for (const one of last.candidates.length ? last.candidates : [last]) {
        // The sector too, unless it would make a speck of the walk.
        const farM = Math.min(last.range_high_m, 2 * one.range_m);
        for (const side of [-1, 0, 1]) {
          bounds.extend(at(towardsAp(frame.placeAt(last.t_s), one.bearing_deg + side * one.within_deg, farM)));
        }
      }
    }
    const corners = [bounds.getSouthWest(), bounds.getNorthEast()];
    view.fit(corners.map(({ lat, lng }) => [lng, lat]));
    const closer = map.getBoundsZoom(bounds.pad(0.5));
    const acrossPx = map.project(corners[0]).distanceTo(map.project(corners[1]));
    if (onPlan && acrossPx < 80) {
      map.setView(bounds.getCenter(), Math.min(closer, Math.max(map.getZoom(), 4)), { animate: false });
    }
  }

  function choose(name) {
    page.setQuery({ view: name });
    draw();
  }
  if (walk.isPlaced) {
    fill(
      switches,
      button("On the plan", () => choose(null), "small"),
      button("Walk alone", () => choose("walk"), "small"),
    );
  }
  player.watch(show);
  return { element: h("div", view.element, h("div", { class: "heading under-map" }, legend, switches)), draw };
}

// Each leg's two candidates, and what settled them.
import { fill, h } from "../../dom.js";
import { bearing, metres, number, percent } from "../../format.js";
import { button, card, quiet, row, table } from "../../ui.js";
import { stopwatch } from "./walk.js";

const PAGE_SIZE = 12;
const NO_LEGS = "None. A leg is a straight walk between two stops, with a signal at each. The default method needs none.";
const SIDES = ["Left", "Right"];

export const isSettledAt = ({ settled }, t) => Boolean(settled) && settled.t_s <= t + 1e-3;

export function verdictOf({ leg, settled }) {
  if (!leg.candidates_deg.length) return "Its ranges and length form no triangle";
  if (!settled) return "Never settled";
  const cause = {
    site: settled.sources.join(", "),
    walk_so_far: "the walk before it",
    later_walk: "walking on",
  }[settled.by];
  return `${SIDES[settled.candidate]}, by ${cause}, at ${stopwatch(settled.t_s)}`;
}

function candidate({ leg, settled }, side) {
  if (!leg.candidates_deg.length) return "–";
  return h(settled?.candidate === side ? "b" : "span",
    bearing(leg.candidates_deg[side]),
    " ",
    quiet(percent(leg.probabilities[side])),
  );
}

export function legsCard(walk, player) {
  if (!walk.legs.length) {
    return card("Legs", h("div", { class: "legs quiet" }, NO_LEGS));
  }
  const [body, place] = [h("div"), quiet()];
  let first = 0;
  let current;

  function goTo({ leg }) {
    player.seek(leg.t_s);
    document.querySelector(".replay .map").scrollIntoView({ block: "nearest" });
  }
  const columns = [
    ["Leg", (one) => button(`${number(one.leg.index + 1)} at ${stopwatch(one.leg.t_s)}`, () => goTo(one), "small")],
    ["Walked", ({ leg }) => `${metres(leg.distance_m)} towards ${bearing(leg.heading_deg)}`, "wide-only"],
    ["Range", ({ leg }) => `${metres(leg.r1_m)} to ${metres(leg.r2_m)}`, "wide-only"],
    ...SIDES.map((name, side) => [name, (one) => candidate(one, side)]),
    ["Settled", verdictOf],
  ];

  function mark() {
    for (const [index, line] of body.querySelectorAll("tbody tr").entries()) {
      line.ariaCurrent = walk.legs[first + index] === current ? "true" : null;
    }
  }
  function turnTo(index) {
    first = PAGE_SIZE * Math.floor(Math.min(Math.max(index, 0), walk.legs.length - 1) / PAGE_SIZE);
    const shown = walk.legs.slice(first, first + PAGE_SIZE);
    fill(body, table(columns, shown));
    fill(place, `${number(first + 1)} to ${number(first + shown.length)} of ${number(walk.legs.length)}`);
    mark();
  }
  turnTo(0);
  player.watch((t) => {
    if (walk.legAt(t) === current) return;
    current = walk.legAt(t);
    const index = Math.max(walk.legs.indexOf(current), 0);
    if (index < first || index >= first + PAGE_SIZE) turnTo(index);
    else mark();
  });
  const pager = row(
    place,
    button("Earlier", () => turnTo(first - 1), "small"),
    button("Later", () => turnTo(first + PAGE_SIZE), "small"),
  );
  const about = "Each leg fits two bearings: one with the access point on the walker's left, one on the right. " +
    "The chances are the walk's own, as they stood at its end.";
  return card("Legs", h("div", { class: "legs" }, h("p", quiet(about)), body), walk.legs.length > PAGE_SIZE && pager);
}

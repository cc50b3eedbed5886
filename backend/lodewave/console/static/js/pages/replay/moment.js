// What was known at the replay's time, in words.
import { fill, h } from "../../dom.js";
import { bearing, clockTime, degrees, metres, percent, place } from "../../format.js";
import { card, facts, quiet, statusBadge } from "../../ui.js";
import { isSettledAt, verdictOf } from "./legs.js";
import { indexAt } from "./walk.js";

function answer(walk, estimate) {
  const sides = estimate.candidates.map((one) =>
    h("div", `${bearing(one.bearing_deg)} ± ${degrees(one.within_deg)} `, quiet(percent(one.probability))));
  const hasDirection = !["no_movement", "no_heading"].includes(estimate.status);
  return [
    ["From", walk.nameOf(estimate.bssid)],
    hasDirection && [
      "Bearing",
      sides.length ? sides : `${bearing(estimate.bearing_deg)} ± ${degrees(estimate.within_deg)}`,
    ],
    [
      "Range",
      [metres(estimate.range_m), " ", quiet(`(${metres(estimate.range_low_m)} to ${metres(estimate.range_high_m)})`)],
    ],
  ];
}

export function momentCard(walk, player) {
  const [body, status] = [h("div", { class: "moment" }), h("span")];
  const startedMs = new Date(walk.session.started_at).getTime();
  player.watch((t) => {
    const [estimate, leg, position] = [walk.estimateAt(t), walk.legAt(t), walk.isPlaced && walk.positionAt(t)];
    const isOpen = leg?.settled && !isSettledAt(leg, t);
    const without = walk.estimates.length
      ? "No answer had been given yet."
      : "This walk has no WiFi reading, so it has no bearing.";
    fill(status, estimate && statusBadge(estimate.status));
    fill(body,
      facts(
        ["Time", clockTime(startedMs + 1000 * t)],
        ["Walked", metres(walk.steps.distance_m[indexAt(walk.steps.t_s, t)] ?? 0)],
        walk.isPlaced && [
          "Position",
          position ? `${place(position)} ±\u00a0${metres(Math.max(position.sd_m, 0.1))}` : "none",
        ],
        ...(estimate ? answer(walk, estimate) : []),
        leg && [
          `Leg ${leg.leg.index + 1}`,
          isOpen ? `${leg.leg.candidates_deg.map(bearing).join(" or ")}, not settled yet` : verdictOf(leg),
        ],
      ),
      h("p", quiet(estimate?.message ?? without)),
    );
  });
  return card("At this moment", body, status);
}

// Small things that the list, the details and the legend share.
import { fill, h } from "../../dom.js";
import { bearing, degrees, words } from "../../format.js";
import { badge } from "../../ui.js";
import { pointsSomewhere } from "./drawing.js";

export const key = (kind) => h("span", { class: `live-key ${kind}` });

export const sectorOf = (one) => `${bearing(one.bearing_deg)}\u00a0±\u00a0${degrees(one.within_deg)}`;

export function directionOf(walk) {
  if (walk.candidates.length) return walk.candidates.map((one) => bearing(one.bearing_deg)).join(" or ");
  return pointsSomewhere(walk) ? sectorOf(walk) : "no direction yet";
}

/** Age comes before whatever the estimate says of itself. Null if all is well. */
export function doubtOf({ status, finished }, state) {
  if (state === "stale" || state === "lost") return badge(finished ? "walk ended" : state === "lost" ? "last seen" : "stale");
  return ["ok", "resolved"].includes(status) ? null : badge(words(status), "warn");
}

/** Leaves the element alone if nothing has changed, so that its text can be selected and is not read out again. */
export function refill(element, ...children) {
  const fresh = fill(element.cloneNode(), children);
  if (!fresh.isEqualNode(element)) element.replaceChildren(...fresh.childNodes);
}

// What a device is, and what is known of its place, in words.
import { bearing, metres } from "../../format.js";
import { badge } from "../../ui.js";

const KINDS = { phone: "Phone", demo: "Phone", tag: "Tag", unknown: "Unknown sender", person: "Person with no device" };

export const kindOf = (device) => KINDS[device.kind] ?? device.kind;
export const isPhone = (device) => ["phone", "demo"].includes(device.kind);
export const sendersIn = (text) =>
  (text ?? "")
    .split(/[\n,;]/)
    .map((one) => one.trim())
    .filter(Boolean);

export function marks(device) {
  return [
    device.kind === "demo" && badge("simulated"),
    device.kind === "phone" && !device.paired && badge("revoked", "bad"),
  ];
}

export function walkInWords(walk) {
  const zero = walk.north_known ? "" : " (north unknown)";
  const direction = walk.status === "resolved" ? `at ${bearing(walk.bearing_deg)}${zero}` : "direction not settled";
  return `${metres(walk.range_m)} from its access point, ${direction}`;
}

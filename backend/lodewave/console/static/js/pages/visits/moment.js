// Choosing one moment: now, or a time in the past.
import { toLocalInput } from "../../format.js";
import { field } from "../../forms.js";
import { button, row } from "../../ui.js";

const STEP_MS = 10000;

export function momentFields(page) {
  const when = field("At (now, if empty)", "at", { type: "datetime-local", value: page.query.at });
  const input = when.querySelector("input");
  function go(moment) {
    input.value = moment < Date.now() ? toLocalInput(moment) : "";
    input.dispatchEvent(new Event("change", { bubbles: true }));
  }
  const step = (sign) => () => go((Date.parse(page.query.at) || Date.now()) + sign * STEP_MS);
  return [
    when,
    row(
      button("10 s earlier", step(-1)),
      button("10 s later", step(1)),
      button("Now", () => go(Infinity)),
    ),
  ];
}

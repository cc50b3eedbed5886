import { get } from "../api.js";
import { fill, h } from "../dom.js";
import { PlanMap } from "../map.js";
import { card, empty, heading } from "../ui.js";

export default async function ({ root, signal }) {
  const [{ id }] = await get("/sites", {}, signal);
  const plan = new PlanMap(signal);
  fill(root, heading("Live"), h("div", { class: "workspace" }, plan.element, card(null, empty("Nobody", "Pair a phone."))));
  plan.showSite(await get(`/sites/${id}`, {}, signal));
  plan.fit();
}

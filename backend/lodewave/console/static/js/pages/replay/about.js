// A session's totals and notes, and exporting and deleting it.
import { apiUrl, me, patch, remove } from "../../api.js";
import { h } from "../../dom.js";
import { count, duration, metres } from "../../format.js";
import { confirm, field, form, tell } from "../../forms.js";
import { navigate } from "../../router.js";
import { button, card, facts, link, toast } from "../../ui.js";
import { titleOf } from "../history/sessions.js";

const TABLES = {
  periods: "one row for each period, which lodewave walk reads",
  readings: "every signal strength",
  track: "every step, by dead reckoning",
  legs: "with their candidates",
  estimates: "each answer given",
};

export function totalsCard({ session, settings, origin, readings, legs, site, endS, estimates }) {
  const resolved = estimates.find((one) => one.status === "resolved");
  return card("Totals", facts(
    ["Length", duration(endS)],
    ["Walked", `${metres(session.distance_m)} in ${count(session.steps, "step")}`],
    ["Measured", `${count(readings.t_s.length, "reading")}, ${count(legs.length, "leg")}`],
    estimates.length > 0 && ["Resolved", resolved ? `first after ${duration(resolved.t_s)}` : "never"],
    ["Method", settings.method],
    ["Step length", settings.step_length_m ? metres(settings.step_length_m, 2) : "not set"],
    site && ["Site", link(`/sites/${site.id}`, site.settings.name)],
    origin?.format && ["Recording", origin.format],
    origin?.rerun_of && ["Re-run of", link(`/history/${origin.rerun_of}`, "another session")],
  ));
}

export function notesCard(page, { session }, onSaved) {
  if (!me.isAdmin) return session.notes ? card("Notes", h("p", { class: "notes" }, session.notes)) : null;
  async function save({ label, notes }) {
    onSaved(await patch(`/sessions/${session.id}`, { label: label ?? "", notes: notes ?? "" }));
    toast("Saved");
  }
  const element = form([
    field("Name", "label", { value: session.label, maxlength: 200 }),
    field("Notes", "notes", { type: "textarea", value: session.notes, maxlength: 10000 }),
  ], "Save", save, { kind: "" });
  const isTyped = (name) => element.elements[name].value !== session[name].replace(/\r\n?/g, "\n");
  page.guard(() => !session.isDeleted && ["label", "notes"].some(isTyped));
  return card(null, element);
}

export function exportButton({ session, isPlaced, on_site }) {
  const span = { site_id: session.site_id, since: session.started_at, until: session.ended_at };
  const positions = on_site?.start_m
    ? apiUrl(`/sessions/${session.id}/placement`)
    : apiUrl(`/devices/${session.device_id}/track/export`, span);
  const file = (query, text, about) => h("li", link(apiUrl(`/sessions/${session.id}/export`, query), text), `: ${about}`);
  return button("Export", () => tell("Export", [
    h("ul", file({ format: "json" }, "JSON", "the measurements, track, legs, estimates and notes")),
    h("p", "Or one table, as CSV:"),
    h("ul", Object.entries(TABLES).map(([table, about]) => file({ format: "csv", table }, table, about)),
      isPlaced && h("li", link(positions, "positions"), ": the fused track, in the site's metres")),
  ]));
}

export function deleteButton({ session, has_recording, isPlaced, on_site }) {
  const consequence = [
    `“${titleOf(session)}” goes for good, with its measurements and notes.`,
    has_recording && "Its recording stays among the uploaded files, under Analyses.",
    isPlaced && !on_site.start_m && "The positions on the site stay until the device is deleted.",
  ];
  return button("Delete", async () => {
    const text = consequence.filter(Boolean).join(" ");
    session.isDeleted = await confirm("Delete this session?", text, "Delete", () => remove(`/sessions/${session.id}`));
    if (session.isDeleted) navigate("/history", { replace: true });
  }, "danger");
}

// Working a walk out again with other settings, or on a site's plan.
import { get, post } from "../../api.js";
import { fill, h } from "../../dom.js";
import { count, withUnit } from "../../format.js";
import { ask, field, fields } from "../../forms.js";
import { L, PlanMap, at } from "../../map.js";
import { navigate } from "../../router.js";
import { quiet, toast, toastFailure } from "../../ui.js";
import { progressLine, sessionFrom } from "../history/sessions.js";

const METHODS = [["default", "Default"], ["paper", "Paper (Gupta et al.)"]];

function accessPointField(walk) {
  const { origin, readings, has_recording } = walk;
  const heard = has_recording
    ? origin.heard.map((one) =>
      [one.bssid, `${walk.nameOf(one.bssid)} (${count(one.readings, "reading")}, ${withUnit(one.median_dbm, "dBm")})`])
    : readings.bssids.filter(Boolean).map((bssid) => [bssid, walk.nameOf(bssid)]);
  if (heard.length < 2) return null;
  const choices = [...heard, ["connected", "Whichever the phone was connected to"]];
  const value = origin?.bssid ?? "connected";
  if (!choices.some(([bssid]) => bssid === value)) choices.unshift([value, value]);
  return field("Access point", "bssid", { choices, value, hint: has_recording && "The best heard come first." });
}

/** A site's map to click the start on, and the same as two numbers. */
function startPicker(site, [x, y], signal) {
  const view = new PlanMap(signal, "Click where the walk began");
  const marker = L.circleMarker([0, 0], { className: "replay-walker", radius: 6, interactive: false });
  const numbers = [["Start x (m)", "start_x_m", x], ["Start y (m)", "start_y_m", y]].map(([text, name, value]) =>
    field(text, name, { type: "number", required: true, value, oninput: mark }));
  const inputs = numbers.map((one) => one.querySelector("input"));
  function mark() {
    const place = inputs.map((input) => input.valueAsNumber);
    if (place.every(Number.isFinite)) marker.setLatLng(at(place)).addTo(view.map);
  }
  view.map.on("click", ({ latlng }) => {
    [inputs[0].value, inputs[1].value] = [latlng.lng.toFixed(1), latlng.lat.toFixed(1)];
    mark();
  });
  function draw() {
    view.showSite(site);
    view.fit();
    mark();
  }
  return { content: [quiet("Click where the walk began, or type it."), view.element, fields(numbers)], draw };
}

export async function askRerun(page, walk) {
  const { session, settings, on_site } = walk;
  const sites = await get("/sites", {}, page.signal);
  const closing = new AbortController();
  const signal = AbortSignal.any([page.signal, closing.signal]);
  const [placing, progress] = [h("div", { class: "stack start-picker", hidden: true }), progressLine()];
  let chosenId, job;

  async function chooseSite(id) {
    chosenId = id;
    const site = id && (await get(`/sites/${id}`, {}, signal));
    if (id !== chosenId) return;
    const known = on_site?.site_id === id && (on_site.start_m ?? [on_site.positions.x_m[0], on_site.positions.y_m[0]]);
    const picker = site && startPicker(site, known || [], signal);
    fill(placing, site ? picker.content : null).hidden = !site;
    if (site) picker.draw();
  }
  async function submit(values) {
    try {
      job = await post(`/sessions/${session.id}/rerun`, values);
      return await sessionFrom(job, progress, signal);
    } finally {
      [job, progress.hidden] = [null, true];
    }
  }

  const placedId = on_site?.start_m ? on_site.site_id : "";
  const basis = walk.has_recording
    ? "It starts again from the recording."
    : "The steps and headings stay as the phone found them, and only the phone's own measurements are used.";
  const asked = ask("Re-run this walk", [
    quiet(`The result is a new session, and this one stays as it is. ${basis}`),
    fields(
      field(
        "Step length (m)",
        "step_length_m",
        { type: "number", min: 0.1, max: 2, value: settings.step_length_m, placeholder: "Automatic" },
      ),
      field("Method", "method", { choices: METHODS, value: settings.method }),
    ),
    accessPointField(walk),
    sites.length > 0 && field("Place on a site", "site_id", {
      choices: [["", "No site"], ...sites.map(({ id, name }) => [id, name])],
      value: placedId,
      onchange: ({ target }) => chooseSite(target.value).catch(toastFailure),
    }),
    placing,
    progress,
  ], "Re-run", submit);
  if (placedId) chooseSite(placedId).catch(toastFailure);
  const made = await asked;
  if (job) toast("The re-run goes on, and will appear in History.");
  closing.abort();
  if (!made || page.signal.aborted) return;
  if (made.duplicate) toast("This walk had already been run with these settings.");
  if (made.session_id !== session.id) navigate(`/history/${made.session_id}`);
}

// The search form. Its fields are named as the API's filters and the URL's.
import { get } from "../../api.js";
import { fill, h } from "../../dom.js";
import { field, fields, valuesOf } from "../../forms.js";
import { linkButton, row, toastFailure } from "../../ui.js";

export const FILTERS = ["device_id", "bssid", "site_id", "zone", "since", "until"];

const WALKERS = ["phone", "files", "demo"];

/** A menu that also offers what the URL names, so that no search is in force unseen. */
function menu(label, name, any, choices, value) {
  const unlisted = value && !choices.some(([choice]) => choice === value);
  const all = [["", any], ...choices, ...(unlisted ? [[value, value]] : [])];
  return field(label, name, { choices: all, value: value ?? "" });
}

export async function filterForm({ query, signal }, search) {
  const [devices, sites] = await Promise.all([get("/devices", {}, signal), get("/sites", {}, signal)]);
  const walkers = devices.filter((one) => WALKERS.includes(one.kind) || one.id === query.device_id);
  const named = (things) => things.map(({ id, name }) => [id, name]);
  const [zoneField, bssids] = [h("div"), h("datalist", { id: "known-bssids" })];

  /** Zones and access points are offered from the chosen site, or the only one. */
  async function offerFrom(siteId) {
    const id = sites.length === 1 ? sites[0].id : sites.find((one) => one.id === siteId)?.id;
    const { plan, access_points = [] } = id ? (await get(`/sites/${id}`, {}, signal)).settings : {};
    const features = (plan?.features ?? []).map((one) => one.properties);
    const zones = features.filter((one) => one?.kind?.toLowerCase() === "zone");
    const choices = [...new Set(zones.map((one) => String(one.name)))].sort().map((name) => [name, name]);
    fill(zoneField, menu("Zone", "zone", id ? "Any zone" : "Choose a site first", choices, query.zone));
    fill(bssids, access_points.flatMap((one) => one.bssids.map((value) => h("option", { value }, one.name))));
  }

  function onsubmit(event) {
    event.preventDefault();
    const values = valuesOf(element);
    search({ ...values, bssid: values.bssid?.trim() });
  }
  function onchange({ target }) {
    if (target.name === "site_id") {
      element.elements.zone.value = "";
      offerFrom(target.value).catch(toastFailure);
    }
    if (target.tagName === "SELECT") element.requestSubmit();
  }

  const element = h("form", { role: "search", class: "session-search", onsubmit, onchange },
    fields(
      menu("Device", "device_id", "Any device", named(walkers), query.device_id),
      field(
        "Access point",
        "bssid",
        { value: query.bssid, list: "known-bssids", placeholder: "Any BSSID", maxlength: 64 },
      ),
      Boolean(sites.length || query.site_id || query.zone) && [
        menu("Site", "site_id", "Any site", named(sites), query.site_id),
        zoneField,
      ],
    ),
    h("div", { class: "row times" },
      field("From", "since", { type: "datetime-local", value: query.since }),
      field("To", "until", { type: "datetime-local", value: query.until }),
      row(h("button", "Search"), linkButton("/history", "Clear")),
    ),
    bssids,
  );
  await offerFrom(query.site_id);
  return element;
}

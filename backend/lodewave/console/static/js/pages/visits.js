// Who was where: in zones, on the plan, and from an access point.
import { get, queryOf } from "../api.js";
import { fill, h, load } from "../dom.js";
import { field } from "../forms.js";
import { navigate } from "../router.js";
import { badge, card, empty, heading, linkButton } from "../ui.js";
import bearings from "./visits/bearings.js";
import positions from "./visits/positions.js";
import zones from "./visits/zones.js";

const VIEWS = { zones: ["Zones", zones], positions: ["Positions", positions], bearings: ["Bearings", bearings] };

function tabs(page, current) {
  return h(
    "nav",
    { class: "tabs", "aria-label": "Questions" },
    Object.entries(VIEWS).map(([view, [title]]) => {
      // The filters change the URL after the tabs are drawn.
      const aim = () => (tab.href = `/visits${queryOf({ ...page.query, view })}`);
      const tab = h(
        "a",
        { "aria-current": view === current && "page", onpointerenter: aim, onfocus: aim, onclick: aim },
        title,
      );
      aim();
      return tab;
    }),
  );
}

export default async function show(page) {
  const [sites, devices] = await Promise.all([
    get("/sites", {}, page.signal),
    get("/devices", {}, page.signal),
    load("/static/css/admin.css"),
  ]);
  const siteId = page.query.site ?? sites[0]?.id;
  const site = siteId ? await get(`/sites/${encodeURIComponent(siteId)}`, {}, page.signal) : null;
  const view = Object.hasOwn(VIEWS, page.query.view) ? page.query.view : site ? "zones" : "bearings";
  function onchange(event) {
    event.stopPropagation();
    navigate(`/visits${queryOf({ ...page.query, site: event.target.value, zone: null, ap: null })}`);
  }
  const byName = devices.toSorted((one, other) => one.name.localeCompare(other.name));
  const choices = [["", "Everyone"], ...byName.map(({ id, name }) => [id, name])];
  const shared = {
    site,
    siteField:
      sites.length > 1 &&
      field("Site", "site", { choices: sites.map(({ id, name }) => [id, name]), value: siteId, onchange }),
    deviceField: field("Device", "device", { choices, value: page.query.device }),
  };
  const noSite = empty(
    "This needs a site",
    "Zones and positions are places on a site's plan. Bearings from an access point work without one.",
    linkButton("/sites", "Go to the sites"),
    linkButton("/visits?view=bearings", "See bearings"),
  );
  fill(
    page.root,
    heading("Who was where", site && [site.settings.name, " ", site.simulated && badge("simulated")]),
    tabs(page, view),
    site || view === "bearings" ? await VIEWS[view][1](page, shared) : card(null, noSite),
  );
}

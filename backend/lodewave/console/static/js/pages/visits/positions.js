// Where everyone, or one device, was at a time.
import { get } from "../../api.js";
import { h } from "../../dom.js";
import { place, time } from "../../format.js";
import { L, PlanMap } from "../../map.js";
import { card, link, quiet, row, table } from "../../ui.js";
import { csvButton } from "../admin/csv.js";
import { drawWhereabouts, swatch, xy } from "../admin/drawing.js";
import { deviceLink, filters, freshness, lines, nothing, prose, refreshing, uncertainty } from "../admin/parts.js";
import { momentFields } from "./moment.js";

const COLUMNS = ["device_name", "at", "status", "x_m", "y_m", "sd_m", "time", "zones", "device_id"];

export default function positions(page, { site, siteField, deviceField }) {
  const plan = new PlanMap(page.signal, "Positions on the plan");
  const drawn = L.featureGroup().addTo(plan.map);
  const isHere = (who) => who.site_id === site.id && (who.position ?? who.last_position);
  let fitted = false;
  plan.showSite(site);

  function where(who) {
    if (!who.position) return quiet(prose(who.message));
    if (!isHere(who))
      return link(`/visits?view=positions&site=${who.site_id}&device=${who.device_id}&at=${who.at}`, "In another site");
    return lines(
      h("span", place(who.position), " ", quiet(uncertainty(who.position))),
      who.message && h("small", prose(who.message)),
    );
  }

  async function build(signal) {
    const { at, device } = page.query;
    const found = await get(
      device ? `/devices/${encodeURIComponent(device)}/position` : `/sites/${site.id}/positions`,
      { at },
      signal,
    );
    const everyone = found.devices ?? [found];
    const placed = everyone.filter(isHere);
    drawn.clearLayers();
    if (!fitted) plan.fit(placed.map((who) => xy(who.position ?? who.last_position)));
    fitted = true;
    for (const who of placed) drawWhereabouts(drawn, who);
    const title = at ? time(found.at, { exact: true }) : "Now";
    if (!everyone.length) {
      return card(
        title,
        nothing(at ? "Nobody had a position then. Try another time." : "Nobody has been heard in the last 10 minutes."),
      );
    }
    return card(
      title,
      table(
        [
          ["Device", (who) => lines(h("span", swatch(who.device_id), deviceLink(who)), row(freshness(who)))],
          ["Zone", (who) => who.zones.join(", ") || "–"],
          ["Position", where],
        ],
        everyone,
      ),
      csvButton("positions", COLUMNS, () =>
        everyone.map((who) => ({ ...who, ...who.position, zones: who.zones.join("; ") })),
      ),
    );
  }

  const answer = refreshing(page, 2, build, () => !page.query.at);
  const legend = h(
    "div",
    { class: "legend" },
    "An ellipse holds the true place nine times in ten. A hollow dot is an old position.",
  );
  return [
    filters(page, answer.refresh, siteField, deviceField, momentFields(page)),
    h("div", { class: "map-and-list" }, h("div", plan.element, legend), answer),
  ];
}

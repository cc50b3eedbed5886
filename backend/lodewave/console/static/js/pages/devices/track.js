// A device's track over a span, on its site's plan.
import { apiUrl, get } from "../../api.js";
import { h } from "../../dom.js";
import { count, metres, time } from "../../format.js";
import { field } from "../../forms.js";
import { at, L, PlanMap } from "../../map.js";
import { button, card, linkButton, row } from "../../ui.js";
import { draw, drawWhereabouts, xy } from "../admin/drawing.js";
import { filters, nothing, refreshing, spanFields, spanOf } from "../admin/parts.js";

const MOST_POINTS = 3000;
const USUAL_SPAN = "hour";

function stretchesOf(positions) {
  const stretches = [];
  for (const position of positions) {
    if (position.after_gap || !stretches.length) stretches.push([]);
    stretches.at(-1).push(at(xy(position)));
  }
  // A line of one point would not be drawn.
  return stretches.map((points) => (points.length > 1 ? points : [points[0], points[0]]));
}

function summary(positions) {
  const errors = positions.map(({ sd_m }) => sd_m).sort((one, other) => one - other);
  return nothing(
    `${count(positions.length, "position")} drawn, from `,
    time(positions[0].time, { exact: true }),
    " (the ring) to ",
    time(positions.at(-1).time, { exact: true }),
    `. Median uncertainty ±\u00a0${metres(Math.max(errors[errors.length >> 1], 0.1))}.`,
  );
}

/** `who` is its whereabouts. Give newer ones to `showNow`. */
export function trackCard(page, device, sites, who) {
  const plan = new PlanMap(page.signal, `Track of ${device.name}`);
  const [path, marker] = [L.featureGroup().addTo(plan.map), L.featureGroup().addTo(plan.map)];
  const siteId = () => sites.find(({ id }) => id === page.query.site)?.id ?? who.site_id ?? sites[0].id;
  let framed = null;

  function showNow(latest) {
    who = latest;
    marker.clearLayers();
    if (!page.query.until && who.site_id === framed && (who.position ?? who.last_position))
      drawWhereabouts(marker, who);
  }

  function showLastHour() {
    const until = new Date(Date.parse(who.last_position.time) + 1000);
    page.setQuery({ since: new Date(until - 3600000).toISOString(), until: until.toISOString(), site: who.site_id });
    choosing.replaceWith((choosing = chooser()));
    answer.refresh();
  }

  async function build(signal) {
    const wanted = { site_id: siteId(), ...spanOf(page.query, USUAL_SPAN) };
    const [{ items }, site] = await Promise.all([
      get(`/devices/${device.id}/track`, { ...wanted, max_points: MOST_POINTS }, signal),
      framed !== wanted.site_id && get(`/sites/${wanted.site_id}`, {}, signal),
    ]);
    if (site) {
      plan.showSite(site);
      plan.fit(items.map(xy));
      framed = site.id;
    }
    path.clearLayers();
    if (items.length) {
      draw(path, L.polyline(stretchesOf(items), { className: "drawn-path", interactive: false }), device.id);
      draw(
        path,
        L.circleMarker(at(xy(items[0])), { radius: 4, className: "drawn-start", interactive: false }),
        device.id,
      );
    }
    showNow(who);
    if (!items.length)
      return row(
        nothing("No position in this span."),
        who.last_position && button("Show its last hour", showLastHour, "small"),
      );
    const exporting = (format, name) =>
      linkButton(apiUrl(`/devices/${device.id}/track/export`, { ...wanted, format }), `Export ${name}`, "small");
    return h("div", summary(items), row(exporting("csv", "CSV"), exporting("geojson", "GeoJSON")));
  }

  const answer = refreshing(page, 10, build, () => !page.query.until);
  const siteField = () => field("Site", "site", { choices: sites.map(({ id, name }) => [id, name]), value: siteId() });
  const chooser = () => filters(page, answer.refresh, sites.length > 1 && siteField(), spanFields(page, USUAL_SPAN));
  let choosing = chooser();
  return { showNow, element: card("Track", h("div", { class: "stack" }, choosing, plan.element, answer)) };
}

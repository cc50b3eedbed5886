// Every phone's bearing and range from an access point, which need not be on a plan.
import { get, me } from "../../api.js";
import { h } from "../../dom.js";
import { bearing, degrees, metres, time } from "../../format.js";
import { field } from "../../forms.js";
import { along, at, fixture, L, label, PlanMap, sector } from "../../map.js";
import { card, empty, linkButton, row, table } from "../../ui.js";
import { csvButton } from "../admin/csv.js";
import { draw, drawDevice, swatch, xy } from "../admin/drawing.js";
import { deviceLink, filters, freshness, lines, nothing, refreshing } from "../admin/parts.js";
import { momentFields } from "./moment.js";

const COLUMNS = [
  "device_name",
  "time",
  "status",
  "bearing_deg",
  "within_deg",
  "zero",
  "range_m",
  "range_low_m",
  "range_high_m",
  "basis",
  "device_id",
];
const ZEROS = { site: "the plan's top", magnetic: "magnetic north", walk: "its walk's own zero, so not drawn" };
const NO_PLAN = { receivers: [], settings: { access_points: [], north_deg: 0 } };

/** Those on the plan, by name, then those that only recent walks have met, by BSSID. */
async function accessPoints(page, site) {
  const placed = site?.settings.access_points ?? [];
  const walks = await get("/sessions", { limit: 100 }, page.signal);
  const met = new Set([page.query.ap, ...walks.items.map((walk) => walk.estimate?.bssid)].filter(Boolean));
  const others = [...met].filter((bssid) => !placed.some((one) => one.name === bssid || one.bssids.includes(bssid)));
  return [
    ...placed.map((one) => ({ ...one, placed: true })),
    ...others.map((name) => ({ name, x_m: 0, y_m: 0, bssids: [] })),
  ];
}

/** Returns the outermost one's radius. */
function drawRings(group, reachM) {
  const power = 10 ** Math.floor(Math.log10(reachM / 4));
  const stepM = power * [1, 2, 5, 10].find((factor) => 4 * factor * power >= reachM);
  const radii = Array.from({ length: Math.ceil(reachM / stepM) }, (_, n) => (n + 1) * stepM);
  for (const radius of radii) {
    L.circle([0, 0], { radius, className: "ring", interactive: false }).addTo(group);
    const mark = L.circleMarker(at([0, -radius]), { radius: 0, stroke: false, interactive: false }).addTo(group);
    label(mark, metres(radius, 0), { direction: "center", className: "fixture-name" });
  }
  return radii.at(-1);
}

function bearingsTable(found) {
  const basis = (one) => (one.basis === "walk" ? "by its walk" : "by its position");
  return table(
    [
      [
        "Device",
        (one) => lines(h("span", swatch(one.device_id), deviceLink(one)), h("small", basis(one)), row(freshness(one))),
      ],
      [
        "Bearing",
        (one) =>
          lines(
            `${bearing(one.bearing_deg)} ±\u00a0${degrees(Math.ceil(one.within_deg))}`,
            h("small", `from ${ZEROS[one.zero]}`),
          ),
      ],
      [
        "Range",
        (one) => lines(metres(one.range_m), h("small", `${metres(one.range_low_m)} to ${metres(one.range_high_m)}`)),
      ],
    ],
    found,
  );
}

export default async function bearings(page, { site, siteField, deviceField }) {
  const known = await accessPoints(page, site);
  if (!known.length) {
    const advice =
      "Walk with a paired phone, or place an access point on a site's plan. Bearings are then listed here.";
    return card(
      null,
      empty(
        "No access point is known yet",
        advice,
        me.isAdmin && linkButton("/devices/pair", "Pair a phone", "primary"),
      ),
    );
  }
  const chosen = () =>
    known.find(({ name, bssids }) => name === page.query.ap || bssids.includes(page.query.ap)) ?? known[0];
  const plan = new PlanMap(page.signal, "Bearings from the access point");
  const drawn = L.featureGroup().addTo(plan.map);
  let framed = null;

  function drawAround(origin, found) {
    drawn.clearLayers();
    const centre = xy(origin);
    const reachM = origin.placed ? 8 : 2 * drawRings(drawn, Math.max(5, ...found.map((one) => one.range_high_m)));
    const placeOf = (one) => along(centre, one.bearing_deg, one.range_m);
    if (!origin.placed) fixture("ap", origin).addTo(drawn);
    if (framed !== `${origin.name} ${reachM}`) {
      plan.showSite(origin.placed ? site : NO_PLAN);
      plan.fit(origin.placed ? found.map(placeOf) : [], reachM);
      framed = `${origin.name} ${reachM}`;
    }
    for (const one of found) {
      draw(
        drawn,
        L.polyline([at(centre), at(placeOf(one))], { className: "drawn-ray", interactive: false }),
        one.device_id,
      );
      drawDevice(
        drawn,
        one,
        placeOf(one),
        sector(centre, one.bearing_deg, one.within_deg, one.range_low_m, one.range_high_m),
      );
    }
  }

  async function build(signal) {
    const [origin, { at, device }] = [chosen(), page.query];
    const all = await (origin.placed
      ? get(`/sites/${site.id}/bearings`, { access_point: origin.name, at }, signal)
      : get("/bearings", { bssid: origin.name, at }, signal));
    const found = all.filter((one) => !device || one.device_id === device);
    drawAround(
      origin,
      found.filter((one) => one.zero !== "walk"),
    );
    const title = at ? time(at, { exact: true }) : "Now";
    if (!found.length)
      return card(
        title,
        nothing("No bearing from this access point in the 24 hours before. Try another, or another time."),
      );
    return card(
      title,
      bearingsTable(found),
      csvButton("bearings", COLUMNS, () => found),
    );
  }

  const answer = refreshing(page, 3, build, () => !page.query.at);
  const apField = field("Access point", "ap", { choices: known.map(({ name }) => [name, name]), value: chosen().name });
  const legend = h(
    "div",
    { class: "legend" },
    "A bearing runs clockwise, from the access point to the device. Its bounds hold 80% of the time.",
  );
  return [
    filters(page, answer.refresh, siteField, apField, deviceField, momentFields(page)),
    h("div", { class: "map-and-list" }, h("div", plan.element, legend), answer),
  ];
}

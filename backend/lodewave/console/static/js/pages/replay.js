// One session, replayed.
import { get, me } from "../api.js";
import { fill, h, load } from "../dom.js";
import { count, duration, sentence, time } from "../format.js";
import { render } from "../router.js";
import { badge, button, card, empty, heading, link, notice } from "../ui.js";
import { titleOf } from "./history/sessions.js";
import { deleteButton, exportButton, notesCard, totalsCard } from "./replay/about.js";
import { legsCard } from "./replay/legs.js";
import { momentCard } from "./replay/moment.js";
import { pathView } from "./replay/path.js";
import { Player } from "./replay/player.js";
import { askRerun } from "./replay/rerun.js";
import { timeline } from "./replay/timeline.js";
import { Walk } from "./replay/walk.js";

export default async function show(page) {
  const [replay] = await Promise.all([
    get(`/sessions/${page.id}/replay`, {}, page.signal),
    load("/static/css/history.css"),
  ]);
  const site = replay.session.site_id && (await get(`/sites/${replay.session.site_id}`, {}, page.signal));
  const walk = new Walk(replay, site);
  const { session } = walk;
  const rerun = () => askRerun(page, walk);
  const about = [
    link(`/history?device_id=${session.device_id}`, session.device_name),
    " · ",
    time(session.started_at, { exact: true }),
    session.simulated && [" ", badge("simulated")],
  ];
  const actions = [
    me.isAdmin && walk.endS > 0 && button("Re-run", rerun),
    exportButton(walk),
    me.isAdmin && deleteButton(walk),
  ];
  const top = heading(titleOf(session), about, actions);
  const notes = notesCard(page, walk, (changed) => {
    Object.assign(session, changed);
    top.querySelector("h1").textContent = titleOf(session);
    document.title = `${titleOf(session)} · Lodewave`;
  });
  if (walk.endS === 0) {
    fill(
      page.root,
      top,
      card(null, empty("Nothing to replay", "No measurement of this walk has arrived.", button("Look again", render))),
      notes,
    );
    return;
  }

  const player = new Player(page, walk);
  const path = pathView(page, walk, player);
  fill(
    page.root,
    top,
    remarks(walk, rerun),
    h("div", { class: "workspace replay" },
      h("div", { class: "stack" },
        path.element,
        card(null, [player.controls, timeline(page, walk, player)]),
        legsCard(walk, player),
      ),
      h("div", { class: "stack" }, momentCard(walk, player), totalsCard(walk), notes),
    ),
  );
  path.draw();
  player.start();
}

function remarks({ session, origin, on_site, north_known, has_recording }, rerun) {
  const shown = [...(origin?.warnings ?? []), ...(on_site?.warnings ?? [])].map((text) => notice(sentence(text), "warn"));
  const offer = (text, label, action) => notice([text, " ", action && button(label, action, "small")]);
  if (session.missing_periods) {
    shown.push(notice(
      `${count(session.missing_periods, "period")} of this walk did not arrive yet, and count as unrecorded time.`,
      "warn",
    ));
  }
  if (session.clock_error_s) {
    const error = `${duration(Math.abs(session.clock_error_s))} ${session.clock_error_s > 0 ? "ahead" : "behind"}`;
    shown.push(notice(`The phone's clock was ${error}, so no site followed this walk. Set its clock.`, "warn"));
  }
  if (!north_known) {
    shown.push(notice("The phone had no compass, so directions count from the way it first faced.", "warn"));
  }
  if (!session.finished) shown.push(offer("This walk has not ended, so more of it may come.", "Refresh", render));
  if (has_recording && origin.bssid && origin.heard.length > 1 && !origin.rerun_of) {
    const text = `The recording heard several access points. The bearing is from ${origin.bssid}.`;
    shown.push(offer(text, "Choose another", me.isAdmin && rerun));
  }
  return shown;
}

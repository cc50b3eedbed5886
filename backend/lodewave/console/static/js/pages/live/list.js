// The targets by name, which is also how a keyboard chooses one. Rows stay in place, and so keep the focus.
import { h } from "../../dom.js";
import { ago, count, metres } from "../../format.js";
import { badge } from "../../ui.js";
import { toneOf } from "./drawing.js";
import { directionOf, doubtOf, refill } from "./parts.js";

const SEARCH_FROM = 9;
const MOST_ROWS = 200;
const alphabet = new Intl.Collator(undefined, { numeric: true });

function summaryOf({ position, walk, zones, offMap }) {
  if (position) return [zones[0], `±\u00a0${metres(Math.max(position.sd_m, 0.1))}`];
  return walk ? [directionOf(walk), metres(walk.range_m), offMap && "choose to draw"] : ["No position"];
}

export function targetList(targets, choose, { markSimulated }) {
  const rows = new Map();
  const [title, nobody, more, noMatch] = [h("h2"), h("div"), h("summary"), h("p", { class: "quiet" })];
  const [present, absent] = [h("ul", { "aria-label": "Targets" }), h("ul", { "aria-label": "Other devices" })];
  const others = h("details", { hidden: true }, more, absent);
  const search = h("input", { type: "search", placeholder: "Find by name or zone", "aria-label": "Find a target", hidden: true });
  const element = h("section", { class: "card live-list" }, title, search, nobody, present, noMatch, others);

  function rowOf(target, chosenId, here) {
    const { id, name } = target;
    if (!rows.has(id)) rows.set(id, h("li", h("button", { type: "button", onclick: () => choose(id, { toggle: true }) })));
    const [row, state] = [rows.get(id), targets.stateOf(target)];
    const summary = here && [["stale", "lost"].includes(state) && ago(targets.ageOf(target)), ...summaryOf(target)];
    const line = summary && summary.filter(Boolean).join(" · ");
    const said = String([name, state, target.status, target.finished, line, id === chosenId]);
    if (row.said === said) return row;
    row.said = said;
    row.firstChild.ariaPressed = String(id === chosenId);
    refill(row.firstChild,
      h("span", { class: `live-key ${state === "fresh" ? "dot" : "stale"}`, style: { color: `var(--${toneOf(target, state)})` } }),
      h("span", h("span", { class: "name" }, name), line && h("small", line)),
      h("span", { class: "badges" }, here && doubtOf(target, state), markSimulated && target.simulated && badge("simulated")),
    );
    return row;
  }

  function arrange(list, wanted) {
    const kept = new Set(wanted);
    for (const row of [...list.children]) if (!kept.has(row)) row.remove();
    wanted.forEach((row, index) => list.children[index] === row || list.insertBefore(row, list.children[index] ?? null));
  }

  /** `devices` is every device, and `emptyState` what to show if no target is here. */
  function update(devices, chosenId, emptyState) {
    const here = [...targets.byId.values()];
    const away = devices.filter(({ id, kind }) => !targets.byId.has(id) && !["unknown", "files"].includes(kind));
    const sought = search.value.trim().toLowerCase();
    const matching = (all) => all
      .filter(({ name, zones = [] }) => [name, ...zones].some((text) => text.toLowerCase().includes(sought)))
      .sort((a, b) => alphabet.compare(a.name, b.name));
    const [found, foundAway] = [matching(here), matching(away)];
    arrange(present, found.slice(0, MOST_ROWS).map((target) => rowOf(target, chosenId, true)));
    arrange(absent, foundAway.slice(0, MOST_ROWS).map((device) => rowOf(device, chosenId, false)));
    refill(title, count(here.length, "target"));
    refill(nobody, !here.length && emptyState());
    refill(more, `${count(foundAway.length, "other device")}, not in this view`);
    const cut = Math.max(found.length, foundAway.length) > MOST_ROWS;
    const none = sought && !found.length && "No target matches.";
    refill(noMatch, cut ? `Only the first ${MOST_ROWS} are listed; search for the rest.` : none);
    [title.hidden, others.hidden, noMatch.hidden] = [!here.length, !foundAway.length, !noMatch.textContent];
    search.hidden = !sought && here.length + away.length < SEARCH_FROM;
  }

  return { element, search, update, focus: (id) => rows.get(id)?.firstChild.focus() };
}

// One site: a map to draw on, and forms beside it. Changes are a draft until they are saved.
import { get, me } from "../api.js";
import { fill, h, load } from "../dom.js";
import { sentence } from "../format.js";
import { PlanMap } from "../map.js";
import { badge, button, heading, linkButton, notice, row, toast, toastFailure } from "../ui.js";
import { coverageCard } from "./site-editor/coverage.js";
import { Draft } from "./site-editor/draft.js";
import { drawDraft, fitDraft } from "./site-editor/drawing.js";
import { downloadDraft } from "./site-editor/files.js";
import { sidePanel } from "./site-editor/panel.js";
import { erase } from "./site-editor/thing-form.js";
import { moved, withValue } from "./site-editor/things.js";
import { showTokens } from "../receiver-tokens.js";
import { Tools } from "./site-editor/tools.js";

const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function saving(draft, tools, root) {
  const news = h("div", { role: "alert", hidden: true });
  function say(tone, text, ...actions) {
    fill(news, text && notice([h("p", text), row(actions)], tone)).hidden = !text;
  }
  const discard = () =>
    button(
      "Discard changes",
      () => {
        draft.change(draft.saved);
        say();
        toast("The changes are discarded. Undo brings them back.");
      },
      "small",
    );
  draft.on("clash", ({ clashes, theirs }) =>
    say(
      "warn",
      `Someone else has changed this site too, and the two edits are merged. You both changed: ${clashes.join(", ")}. ` +
        "Yours is shown. Check it, then save.",
      button("Use theirs there", () => say(draft.change(theirs())), "small"),
    ),
  );
  if (draft.restore() && news.hidden) say("", "Your unsaved changes from last time are back.", discard());

  async function save() {
    tools.finish();
    const refused = root.querySelector(".side [name]:invalid");
    if (refused) {
      refused.closest("details")?.setAttribute("open", "");
      return refused.reportValidity();
    }
    try {
      const outcome = await draft.save();
      if (!outcome) return;
      say();
      if (outcome.merged) toast("Saved, together with what someone else changed meanwhile.");
      if (outcome.created.length) showTokens(outcome.created);
    } catch (error) {
      const [, faulty] = error.message.match(/^feature (\d+)/) ?? [];
      if (faulty) draft.select(`settings/plan/features/${faulty - 1}`);
      const download = button("Download the draft", () => downloadDraft(draft), "small");
      say("bad", `Not saved. ${sentence(error.message)} Your changes are still here.`, download, discard());
    }
  }
  return { news, save };
}

function listenToKeys(draft, tools, save, mapElement, signal) {
  addEventListener(
    "keydown",
    (event) => {
      if (document.querySelector("dialog[open]")) return;
      const key = event.ctrlKey || event.metaKey ? `Ctrl+${event.key.toLowerCase()}` : event.key;
      const typing = event.target.matches("input, textarea, select");
      const thing = !tools.active && event.target.closest(".map, .things") && draft.selected;
      if (key === "Ctrl+s") save().catch(toastFailure);
      else if (key === "Escape") tools.active ? tools.cancel() : draft.select(null);
      else if (key === "Enter" && event.target.matches(".selection input")) mapElement.focus({ preventScroll: true });
      // A field with a name writes to the draft as it is typed in, so the draft's undo serves it too.
      else if (typing && !(event.target.name && ["Ctrl+z", "Ctrl+y"].includes(key))) return;
      else if (key === "Ctrl+y" || (key === "Ctrl+z" && event.shiftKey)) draft.redo();
      else if (key === "Ctrl+z") tools.takeBack() || draft.undo();
      else if (key === "Enter" && tools.active && mapElement.contains(event.target)) tools.finish();
      else if (key === "Backspace" && tools.active) tools.takeBack();
      else if (thing && ["Delete", "Backspace"].includes(key)) erase(draft, thing);
      else if (thing && NUDGES[key]) {
        const by = NUDGES[key].map((way) => way * (event.shiftKey ? 1 : 0.1));
        draft.change(withValue(draft.layout, thing.path, moved(thing, by)), { run: `nudge ${thing.key}` });
      } else return;
      event.preventDefault();
      event.stopPropagation(); // Or the map would pan as well.
    },
    { signal, capture: true },
  );
}

export default async function show(page) {
  const [site] = await Promise.all([get(`/sites/${page.id}`, {}, page.signal), load("/static/css/site-editor.css")]);
  if (page.signal.aborted) return;
  const draft = new Draft(site);
  const view = new PlanMap(page.signal, "Site plan");
  const tools = new Tools(draft, view);
  const { news, save } = me.isAdmin ? saving(draft, tools, page.root) : {};

  const state = h("span", { class: "quiet", role: "status" });
  const [undo, redo] = [button("Undo", () => tools.takeBack() || draft.undo()), button("Redo", () => draft.redo())];
  const live = linkButton(`/live?site=${site.id}`, "Live");
  const head = heading(
    site.settings.name,
    null,
    site.simulated && badge("simulated"),
    me.isAdmin ? [state, undo, redo, live, button("Save", save, "primary")] : live,
  );
  function showState() {
    head.querySelector("h1").textContent = draft.layout.settings.name;
    state.textContent = draft.isUnsaved ? "Not saved" : "Saved";
    [undo.disabled, redo.disabled] = [!draft.past.length && !tools.points.length, !draft.future.length];
  }
  draft.on("change tool", showState);
  showState();

  page.root.classList.add("site-editor");
  fill(
    page.root,
    head,
    news,
    me.isAdmin && tools.bar,
    h(
      "div",
      { class: "workspace" },
      h("div", me.isAdmin && tools.hint, view.element),
      h(
        "div",
        { class: "side stack" },
        tools.card,
        sidePanel(draft, view, tools, coverageCard(draft, view, page.signal), page.signal),
      ),
    ),
  );
  drawDraft(draft, view, tools);
  fitDraft(draft, view);
  if (!me.isAdmin) return;
  listenToKeys(draft, tools, save, view.element, page.signal);
  page.guard(() => draft.isUnsaved || tools.points.length > 1);
  // A shape that is half drawn goes into the draft too.
  page.signal.addEventListener("abort", () => tools.keep());
  addEventListener("pagehide", (event) => event.persisted || tools.keep(), { signal: page.signal });
}

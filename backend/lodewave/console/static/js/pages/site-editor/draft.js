// A site's layout while it is edited: undo, a copy in the browser, and saving.
// A layout is {settings, receivers: [{id, settings}]}, as the API takes it. It is replaced, never changed.
import { get, put } from "../../api.js";
import { tidyPlan } from "../../plan.js";
import { merge, same } from "./merge.js";
import { thingsOf, withValue } from "./things.js";

const MOST_UNDOS = 200;

const layoutOf = ({ settings, receivers }) => ({
  settings: { ...settings, plan: tidyPlan(settings.plan) },
  receivers: receivers.map(({ id, settings }) => ({ id, settings })),
});

/** Events: "change", "select", "tool", "added", "clash", and "preview" with the layout that a drag would give. */
export class Draft {
  past = [];
  future = [];
  #listeners = [];
  #selectedKey = null;
  #run = null;
  #isStored = false;
  #saving = null;

  constructor(site) {
    this.site = site;
    this.pictureRevision = site.revision;
    this.layout = this.saved = layoutOf(site);
    this.things = thingsOf(this.layout);
  }

  get isUnsaved() {
    return !same(this.layout, this.saved);
  }

  get selected() {
    return this.things.find((thing) => thing.key === this.#selectedKey);
  }

  on(types, listener) {
    this.#listeners.push([types.split(" "), listener]);
  }

  emit(type, detail = {}) {
    for (const [types, listener] of this.#listeners) if (types.includes(type)) listener(detail);
  }

  /** Nothing is drawn any more, but changes are still kept. */
  mute() {
    this.#listeners = [];
  }

  select(key) {
    [this.#selectedKey, this.#run] = [key, null];
    this.emit("select");
  }

  /** Changes of one `run`, such as a word's letters, are undone together. `typed` ones leave the forms alone. */
  change(layout, { run = null, typed = false, select = this.#selectedKey } = {}) {
    if (!same(layout, this.layout)) {
      if (run === null || run !== this.#run) this.past = [...this.past.slice(1 - MOST_UNDOS), this.layout];
      this.future = [];
    }
    this.#selectedKey = select;
    this.#show(layout, { typed });
    this.#run = run;
  }

  undo() {
    this.#step(this.past, this.future);
  }

  redo() {
    this.#step(this.future, this.past);
  }

  /** Takes up the draft that this browser kept, if there is one. */
  restore() {
    let kept;
    try {
      kept = JSON.parse(localStorage.getItem(`draft:${this.site.id}`));
    } catch {
      return false;
    }
    if (!kept) return false;
    this.#isStored = true;
    this.#rebase(kept.saved, kept.layout);
    return this.isUnsaved;
  }

  /** Merges in what the server has now. Resolves to whether that clashed with the draft. */
  async refresh() {
    const [site, before] = [await get(`/sites/${this.site.id}`), this.saved];
    if (site.revision === this.site.revision) return false;
    [this.site, this.saved, this.pictureRevision] = [site, layoutOf(site), site.revision];
    return this.#rebase(before, this.layout);
  }

  /** Resolves to null if someone else's edit clashed with this one, or a save is already under way. */
  async save() {
    if (this.#saving) return null;
    this.#saving = this.#send(this.site.revision);
    return this.#saving.finally(() => (this.#saving = null));
  }

  async #send(editedRevision) {
    if (await this.refresh()) return null;
    const [sent, { id, revision }] = [this.layout, this.site];
    if (!this.isUnsaved) return { created: [] };
    let reply;
    try {
      reply = await put(`/sites/${id}/layout`, sent, { revision });
    } catch (error) {
      const overtaken = error.status === 409 && (await get(`/sites/${id}`)).revision !== revision;
      if (overtaken) return this.#send(editedRevision);
      throw error;
    }
    [this.site, this.saved] = [reply.site, layoutOf(reply.site)];
    // What was edited while the request was under way stays.
    this.#show(merge(sent, this.layout, this.saved).layout, { typed: !same(this.layout, sent) });
    return { created: reply.created, merged: revision !== editedRevision };
  }

  #rebase(before, mine) {
    const { saved } = this;
    const { layout, clashes } = merge(before, mine, saved);
    // Or else an undo would take back the other person's edit too.
    for (const steps of [this.past, this.future])
      steps.forEach((step, at) => (steps[at] = merge(before, step, saved).layout));
    if (!same(layout, mine)) this.#selectedKey = null;
    this.#show(layout);
    const theirs = () => merge(layout, this.layout, merge(before, mine, saved, "theirs").layout).layout;
    if (clashes.length) this.emit("clash", { clashes, theirs });
    return clashes.length > 0;
  }

  #step(from, to) {
    if (!from.length) return;
    to.push(this.layout);
    const layout = from.pop();
    if (thingsOf(layout).length !== this.things.length) this.#selectedKey = null;
    this.#show(layout);
  }

  #show(layout, detail) {
    // A plan that comes back from the server unchanged is not drawn again.
    const { plan } = this.layout.settings;
    if (same(layout.settings.plan, plan)) layout = withValue(layout, ["settings", "plan"], plan);
    [this.layout, this.things, this.#run] = [layout, thingsOf(layout), null];
    this.#store();
    this.emit("change", detail);
  }

  #store() {
    const key = `draft:${this.site.id}`;
    try {
      // A tab with nothing to keep leaves another tab's draft alone.
      if (this.isUnsaved) localStorage.setItem(key, JSON.stringify({ saved: this.saved, layout: this.layout }));
      else if (this.#isStored) localStorage.removeItem(key);
      this.#isStored = this.isUnsaved;
    } catch {
      // The plan is larger than the browser will keep. Leaving the page still asks first.
    }
  }
}

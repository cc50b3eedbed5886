// The replay's clock, and its controls.
import { fill, h } from "../../dom.js";
import { button } from "../../ui.js";
import { stopwatch } from "./walk.js";

const SPEEDS = [0.5, 1, 2, 4, 8, 16, 60, 240, 960];
const LONGEST_PLAY_S = 120;
const URL_DELAY_MS = 300;

export class Player {
  #page;
  #endS;
  #watchers = [];
  #frame = null;
  #urlTimer;

  /** With no time in the URL it stands at the end, where the answer is. */
  constructor(page, { endS }) {
    [this.#page, this.#endS] = [page, endS];
    const [t, speed] = [Number.parseFloat(page.query.t), Number(page.query.speed)];
    this.t = Number.isNaN(t) ? endS : Math.min(Math.max(t, 0), endS);
    this.speed = SPEEDS.includes(speed)
      ? speed
      : SPEEDS.find((one) => one >= 2 && endS / one <= LONGEST_PLAY_S) ?? SPEEDS.at(-1);
    this.playButton = button("Play", () => this.toggle(), "primary play");
    this.controls = this.#controls();
    addEventListener("keydown", (event) => this.#pressed(event), { signal: page.signal });
    page.signal.addEventListener("abort", () => cancelAnimationFrame(this.#frame));
  }

  /** `watcher` gets the time whenever it changes. */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  start() {
    this.#show(this.t);
  }

  seek(t) {
    this.#show(t);
    // Browsers limit how often the URL may change.
    clearTimeout(this.#urlTimer);
    this.#urlTimer = setTimeout(
      () => this.#page.setQuery({ t: this.t < this.#endS ? +this.t.toFixed(2) : null }),
      URL_DELAY_MS,
    );
  }

  toggle() {
    if (this.#frame !== null) return this.#pause();
    if (this.t >= this.#endS) this.#show(0);
    let before;
    const advance = (now) => {
      // A hidden tab gets no frames, and should not skip ahead when it is back.
      this.#show(this.t + Math.min((now - (before ?? now)) / 1000, 0.5) * this.speed);
      before = now;
      if (this.t < this.#endS) this.#frame = requestAnimationFrame(advance);
      else this.#pause();
    };
    this.#frame = requestAnimationFrame(advance);
    fill(this.playButton, "Pause");
  }

  #pause() {
    cancelAnimationFrame(this.#frame);
    this.#frame = null;
    fill(this.playButton, "Play");
    this.seek(this.t);
  }

  #show(t) {
    this.t = Math.min(Math.max(t, 0), this.#endS);
    for (const watcher of this.#watchers) watcher(this.t);
  }

  #pressed(event) {
    const { key, target } = event;
    if (event.altKey || event.ctrlKey || event.metaKey || document.querySelector("dialog")) return;
    if (!target.matches("body, #page, .scrubber, .play")) return;
    const strides = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (strides) this.seek(this.t + strides * (event.shiftKey ? 30 : 3));
    else if (key === " " && target !== this.playButton) this.toggle();
    else return;
    event.preventDefault();
  }

  #controls() {
    const oninput = () => this.seek(scrubber.valueAsNumber);
    const scrubber = h("input", {
      type: "range",
      class: "scrubber",
      "aria-label": "Time",
      min: 0,
      max: this.#endS,
      step: "any",
      oninput,
    });
    const shown = h("span", { class: "stopwatch" });
    const onchange = ({ target }) => this.#page.setQuery({ speed: (this.speed = Number(target.value)) });
    const speeds = SPEEDS.filter((one) => one <= Math.max(16, this.speed, this.#endS / 10)).map((value) =>
      h("option", { value }, `${value}×`));
    this.watch((t) => {
      scrubber.value = t;
      scrubber.ariaValueText = shown.textContent = `${stopwatch(t)} of ${stopwatch(this.#endS)}`;
    });
    const speed = h("select", { "aria-label": "Speed", value: this.speed, onchange }, speeds);
    return h("div", { class: "row transport" }, this.playButton, speed, scrubber, shown);
  }
}

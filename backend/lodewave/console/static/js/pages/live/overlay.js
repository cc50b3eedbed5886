// A canvas over the map, with a pen that takes metres. One canvas stays smooth where a layer for each target would not.
import { colour, h } from "../../dom.js";
import { at, placeOf } from "../../map.js";

const REACH_PX = 22;
const LINE_PX = 14;
const RAD = Math.PI / 180;

export class Overlay {
  #colours = new Map();
  #lettering = new Map();
  #frame = 0;

  /** `paint(overlay, nowMs)` returns true if it wants another frame. */
  constructor({ map, element }, signal, paint) {
    const canvas = h("canvas", { class: "live-overlay" });
    Object.assign(this, { map, canvas, signal, paint, pen: canvas.getContext("2d"), marks: [] });
    element.append(canvas);
    map.on("move zoom resize", () => this.redraw());
    map.on("mousemove", ({ containerPoint }) => element.classList.toggle("pointing", Boolean(this.idAt(containerPoint))));
    addEventListener("themechange", () => {
      this.#colours.clear();
      this.#lettering.clear();
      this.redraw();
    }, { signal });
  }

  redraw() {
    this.#frame ||= requestAnimationFrame((nowMs) => {
      this.#frame = 0;
      if (!this.signal.aborted && this.#draw(nowMs)) this.redraw();
    });
  }

  #draw(nowMs) {
    const { map, canvas, pen } = this;
    this.size = map.getSize();
    const [width, height] = [this.size.x, this.size.y].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.size.x, this.size.y);
    pen.lineJoin = "bevel";
    this.origin = map.latLngToContainerPoint(at([0, 0]));
    this.pxPerM = map.options.crs.scale(map.getZoom());
    [this.marks, this.written] = [[], []];
    return this.paint(this, nowMs);
  }

  px([x, y]) {
    return [this.origin.x + x * this.pxPerM, this.origin.y - y * this.pxPerM];
  }

  isInView(place) {
    const [x, y] = this.px(place);
    return x >= 0 && y >= 0 && x <= this.size.x && y <= this.size.y;
  }

  /** The nearest dot to a point on the map, if one is near. */
  idAt({ x, y }) {
    const apart = (mark) => Math.hypot(mark.x - x, mark.y - y);
    return this.marks.filter((mark) => apart(mark) < REACH_PX).sort((a, b) => apart(a) - apart(b))[0]?.id;
  }

  colour(name) {
    if (!this.#colours.has(name)) this.#colours.set(name, colour(name));
    return this.#colours.get(name);
  }

  /** `fill` and `stroke` are opacities. */
  #ink({ tone, fill = 0, stroke = 1, width = 1, dash = [] }) {
    const { pen } = this;
    pen.fillStyle = pen.strokeStyle = this.colour(tone);
    if (fill) {
      pen.globalAlpha = fill;
      pen.fill();
    }
    if (stroke) {
      [pen.globalAlpha, pen.lineWidth] = [stroke, width];
      pen.setLineDash(dash);
      pen.stroke();
    }
  }

  line(places, style, closed = false) {
    this.pen.beginPath();
    for (const place of places) this.pen.lineTo(...this.px(place));
    if (closed) this.pen.closePath();
    this.#ink(style);
  }

  /** Of map.js's `ellipse` or `sector`. */
  outline(corners, style) {
    this.line(corners.map(([lat, lng]) => placeOf({ lat, lng })), style, true);
  }

  circle(place, radiusPx, style) {
    this.pen.beginPath();
    this.pen.arc(...this.px(place), Math.max(radiusPx, 0), 0, 360 * RAD);
    this.#ink(style);
  }

  cross(place, style) {
    const [[x, y], arm] = [place, 5 / this.pxPerM];
    for (const side of [arm, -arm]) this.line([[x - arm, y - side], [x + arm, y + side]], style);
  }

  /** What can be chosen by a click. */
  dot(id, place, tone, { hollow, chosen }) {
    const [x, y] = this.px(place);
    this.marks.push({ id, x, y });
    if (chosen) this.circle(place, 11, { tone, width: 2 });
    this.circle(place, 7.5, { tone: "card", fill: 1, stroke: 0 });
    this.circle(place, hollow ? 5 : 6, { tone, fill: hollow ? 0 : 1, stroke: hollow ? 1 : 0, width: 2 });
  }

  /** Centred `upPx` above a place and kept on the map. It is left out if it would cover earlier text. */
  text(words, place, tone, upPx = 0) {
    if (!this.isInView(place)) return;
    const [x, y] = this.px(place);
    const picture = this.#lettered(words, tone);
    const [width, height] = [picture.width / devicePixelRatio, picture.height / devicePixelRatio];
    const left = Math.round(Math.max(Math.min(x - width / 2, this.size.x - width), 0));
    const top = Math.round(Math.max(y - upPx - height / 2, 0));
    if (this.written.some((box) => Math.abs(box.top - top) < LINE_PX && box.left < left + width && left < box.right)) return;
    this.written.push({ left, top, right: left + width });
    this.pen.globalAlpha = 1;
    this.pen.drawImage(picture, left, top, width, height);
  }

  /** Outlining letters is slow, so each text is drawn once. */
  #lettered(words, tone) {
    const key = `${tone} ${devicePixelRatio} ${words}`;
    if (!this.#lettering.has(key)) {
      if (this.#lettering.size > 2000) this.#lettering.clear();
      const letters = [...words];
      const short = letters.length > 32 ? `${letters.slice(0, 31).join("")}…` : words;
      const font = (this.pen.font = `${["quiet", "edge"].includes(tone) ? 400 : 600} 12px system-ui, sans-serif`);
      const [width, height] = [this.pen.measureText(short).width + 6, 18].map((side) => Math.ceil(side * devicePixelRatio));
      const pen = h("canvas", { width, height }).getContext("2d");
      pen.scale(devicePixelRatio, devicePixelRatio);
      Object.assign(pen, { font, lineWidth: 3, lineJoin: "round", strokeStyle: this.colour("card"), fillStyle: this.colour(tone) });
      pen.strokeText(short, 3, 13);
      pen.fillText(short, 3, 13);
      this.#lettering.set(key, pen.canvas);
    }
    return this.#lettering.get(key);
  }
}

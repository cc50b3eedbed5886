// The lanes on one time axis. They are painted once; only the cursor moves, until it leaves a zoomed span.
import { colour, h } from "../../dom.js";
import { number } from "../../format.js";
import { button, row } from "../../ui.js";
import { lanesOf } from "./lanes.js";
import { indexAt, stopwatch } from "./walk.js";

const GAP_PX = 6;
const AXIS_PX = 16;
const TICKS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 14400, 43200, 86400];
const SHORTEST_SPAN_S = 30;
const ZOOM = 4;
const KEYS = [
  ["edge", "STAT-1: before a leg"],
  ["series-3", "MOV: on one"],
  ["series-4", "STAT-2: after it"],
  ["good", "Resolved"],
  ["warn", "Not resolved"],
];

function penFor(context, paint, { firstS, spanS, width }, top, { height, range: [low, high] = [0, 1] }) {
  const x = (t) => ((t - firstS) / spanS) * width;
  const y = (value) => top + 2 + ((high - value) / (high - low)) * (height - 4);
  const inView = (times) => [Math.max(indexAt(times, firstS), 0), indexAt(times, firstS + spanS)];
  return {
    band({ start_s, t_s, text, tone }) {
      const [left, right] = [Math.max(x(start_s), 0), Math.min(x(t_s), width)];
      if (right <= left) return;
      paint(tone, 0.45).fillRect(left, top, right - left, height);
      if (right - left > 20 && right - left > context.measureText(text).width + 6) {
        paint("ink").fillText(text, left + 3, top + height / 2 + 4);
      }
    },
    dots(times, values, toneOf) {
      const [first, last] = inView(times);
      const size = last - first < width / 3 ? 4 : 2;
      // Many fall on one pixel in a long walk, and need painting only once.
      const painted = new Set();
      for (let index = first; index <= last; index++) {
        const [left, upper] = [Math.round(x(times[index]) - size / 2), Math.round(y(values[index]) - size / 2)];
        if (values[index] == null || painted.has(left * 4096 + upper)) continue;
        painted.add(left * 4096 + upper);
        paint(toneOf(index)).fillRect(left, upper, size, size);
      }
    },
    bars(starts, ends, values, toneOf) {
      const [first, last] = inView(starts);
      for (let index = first; index <= last; index++) {
        if (!values[index]) continue;
        const [left, upper] = [x(starts[index]), y(values[index])];
        paint(toneOf(index), 0.55).fillRect(left, upper, x(ends[index]) - left, top + height - upper);
      }
    },
  };
}

function paintLanes(canvas, lanes, view) {
  const { firstS, spanS, width } = view;
  const height = lanes.reduce((sum, lane) => sum + lane.height + GAP_PX, AXIS_PX);
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  canvas.style.height = `${height}px`;
  const [context, colours] = [canvas.getContext("2d"), {}];
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "11px system-ui, sans-serif";
  const paint = (tone, globalAlpha = 1) =>
    Object.assign(context, { fillStyle: (colours[tone] ??= colour(tone)), globalAlpha });
  const everyS = TICKS_S.find((seconds) => (seconds / spanS) * width >= 60) ?? 4 * TICKS_S.at(-1);
  for (let t = Math.ceil(firstS / everyS) * everyS; t < firstS + spanS; t += everyS) {
    const x = Math.round(((t - firstS) / spanS) * width);
    paint("line").fillRect(x, 0, 1, height);
    if (x + 4 + context.measureText(stopwatch(t)).width < width) paint("quiet").fillText(stopwatch(t), x + 4, height - 4);
  }
  let top = 0;
  for (const lane of lanes) {
    paint("sunk", 0.6).fillRect(0, top, width, lane.height);
    lane.draw(penFor(context, paint, view, top, lane));
    top += lane.height + GAP_PX;
  }
}

export function timeline(page, walk, player) {
  const lanes = lanesOf(walk);
  const view = { firstS: 0, spanS: walk.endS, width: 0 };
  const canvas = h("canvas", { role: "img", "aria-label": `Over time: ${lanes.map((lane) => lane.name).join(", ")}` });
  const cursor = h("div", { class: "cursor" });
  const values = lanes.map(() => h("b"));
  const beside = ({ height }, ...content) => h("div", { style: { height: `${height + GAP_PX}px` } }, content);
  const names = lanes.map((lane, index) => beside(lane, h("span", lane.name), values[index]));
  const scales = lanes.map((lane) => beside(lane, lane.range?.map((end) => h("span", number(end) + lane.unit))));

  function onpointer(event) {
    if (event.type === "pointerdown") plot.setPointerCapture(event.pointerId);
    if (!plot.hasPointerCapture(event.pointerId)) return;
    const share = (event.clientX - plot.getBoundingClientRect().left) / view.width;
    player.seek(view.firstS + Math.min(Math.max(share, 0), 1) * view.spanS);
  }
  const plot = h("div", { class: "plot", onpointerdown: onpointer, onpointermove: onpointer }, canvas, cursor);

  function repaint() {
    if ((view.width = plot.clientWidth)) paintLanes(canvas, lanes, view);
  }
  function showSpan(spanS, t, share) {
    view.spanS = Math.min(Math.max(spanS, SHORTEST_SPAN_S), walk.endS);
    view.firstS = Math.min(Math.max(t - share * view.spanS, 0), walk.endS - view.spanS);
    zoomIn.ariaDisabled = String(view.spanS <= SHORTEST_SPAN_S);
    zoomOut.ariaDisabled = String(view.spanS >= walk.endS);
    repaint();
  }
  function show(t) {
    if (t < view.firstS - 1e-6 || t > view.firstS + view.spanS + 1e-6) {
      showSpan(view.spanS, t, t < view.firstS ? 0.9 : 0.1);
    }
    cursor.style.left = `${(100 * (t - view.firstS)) / view.spanS}%`;
    lanes.forEach((lane, index) => (values[index].textContent = lane.valueAt(t)));
  }
  function zoom(factor) {
    showSpan(view.spanS * factor, player.t, 0.5);
    show(player.t);
  }
  const [zoomIn, zoomOut] = [
    button("Zoom in", () => zoom(1 / ZOOM), "small"),
    button("Zoom out", () => zoom(ZOOM), "small"),
  ];
  zoomOut.ariaDisabled = "true";

  const resizing = new ResizeObserver(() => plot.clientWidth !== view.width && requestAnimationFrame(repaint));
  resizing.observe(plot);
  page.signal.addEventListener("abort", () => resizing.disconnect());
  addEventListener("themechange", repaint, { signal: page.signal });
  player.watch(show);
  const legend = KEYS.map(([tone, text]) =>
    h("span", h("i", { class: "key", style: { "--tone": `var(--${tone})` } }), text));
  return [
    h("div", { class: "timeline" },
      h("div", { class: "lane-names" }, names),
      plot,
      h("div", { class: "lane-scales" }, scales),
    ),
    h("div", { class: "heading under-map" },
      h("div", { class: "legend" }, legend),
      walk.endS > SHORTEST_SPAN_S && row(zoomIn, zoomOut),
    ),
  ];
}

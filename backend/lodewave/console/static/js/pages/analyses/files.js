// What uploaded files are, and which of them an analysis reads.
import { words } from "../../format.js";

const KINDS = {
  capture: "CSI capture",
  pilots: "Pilot samples",
  scene: "Scene",
  measurements: "Table of measurements",
  layout: "Layout of receivers",
  readings: "Signal strengths at known distances",
  route: "Magnitudes along a route",
  walk: "Recorded walk",
  path_loss: "Path loss calibration",
  plan: "Floor plan",
  unknown: "Not recognised",
};
// The first of these kinds that was dropped decides the analysis.
const USUAL = {
  scene: "track",
  route: "angles",
  walk: "walk",
  measurements: "locate",
  layout: "coverage",
  readings: "calibrate",
  pilots: "range",
  capture: "inspect",
};

const lastPart = (name) => name.split(/[\\/]/).at(-1).toLowerCase();

export const kindOf = ({ kind, format }) => (KINDS[kind] ?? words(kind)) + (format ? ` (${words(format)})` : "");

export function usualAnalysis(files) {
  const file = Object.keys(USUAL)
    .map((kind) => files.find((one) => one.kind === kind))
    .find(Boolean);
  return { angle: "locate", timed: "track" }[file?.format] ?? USUAL[file?.kind];
}

/** The analyses that take any of the files. Beside a scene, captures are the scene's. */
export function fitting(files) {
  const hasScene = files.some(({ kind }) => kind === "scene");
  return new Set(files.filter(({ kind }) => !(hasScene && kind === "capture")).flatMap((file) => file.analyses));
}

/** `used` go to the job, and `missing` are the captures that its scenes still need. */
export function selection(files, analysis, optionIds) {
  const free = files.filter(({ id }) => !optionIds.includes(id));
  const scenes = free.filter((file) => file.kind === "scene" && file.analyses.includes(analysis));
  // Coverage reads only the receivers' places from a scene.
  const needed = analysis === "coverage" ? [] : scenes.flatMap(({ names }) => names);
  const [wanted, present] = [new Set(needed.map(lastPart)), new Set(free.map(({ name }) => lastPart(name)))];
  return {
    used: free.filter((file) => file.analyses.includes(analysis) || wanted.has(lastPart(file.name))),
    missing: needed.filter((name) => !present.has(lastPart(name))),
  };
}

// What the list of jobs and a job's own page both say.
import { post } from "../../api.js";
import { navigate } from "../../router.js";
import { badge } from "../../ui.js";

const TITLES = {
  inspect: "Inspect",
  angles: "Angles",
  range: "Range",
  locate: "Locate",
  track: "Track",
  calibrate: "Calibrate",
  coverage: "Coverage",
  walk: "Walk",
  import: "Import",
  rerun: "Re-run",
};

export const titleOf = (analysis) => TITLES[analysis] ?? analysis;
export const makesSession = ({ analysis }) => ["import", "rerun"].includes(analysis);
export const isUnfinished = ({ state }) => state === "queued" || state === "running";
export const stateBadge = ({ state }) =>
  badge(state === "queued" ? "waiting" : state, { done: "good", failed: "bad" }[state]);
export const simulatedBadge = ({ files }) =>
  files.some(({ name }) => name.startsWith("simulated/")) && badge("simulated");

export function subjectOf({ files }) {
  const [first, ...more] = files.filter(({ analysed }) => analysed);
  if (!first) return "a stored session";
  return first.name + (more.length ? ` and ${more.length} more` : "");
}

export async function submit(page, analysis, files, options) {
  const job = await post("/jobs", { analysis, files: files.map(({ id }) => id), options });
  if (!page.signal.aborted) navigate(`/analyses/${job.id}`);
}

// What the list and the replay share.
import { get } from "../../api.js";
import { fill, h } from "../../dom.js";

const POLL_MS = 400;

export const titleOf = (session) => session.label || "Unnamed walk";
export const lengthOf = (session) => (new Date(session.ended_at) - new Date(session.started_at)) / 1000;

/** A bar and what is being done. Its `show(text, share)` changes both. */
export function progressLine() {
  const [bar, text] = [h("progress", { "aria-label": "Progress" }), h("span", { class: "quiet" })];
  const element = h("div", { class: "row", hidden: true }, bar, text);
  element.show = (doing, share) => {
    element.hidden = false;
    fill(text, `${doing}…`);
    if (share) bar.value = share;
    else bar.removeAttribute("value");
  };
  return element;
}

/** Follows a job that makes a session, to its result: `session_id` and `duplicate`. */
export async function sessionFrom(job, progress, signal) {
  while (["queued", "running"].includes(job.state)) {
    progress.show(job.state === "queued" ? "Waiting for a worker" : job.stage ?? "Starting", job.progress);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    job = await get(`/jobs/${job.id}`, {}, signal);
  }
  if (job.state !== "done") throw new Error(job.message ?? "it was cancelled");
  return job.results[0];
}

// Dropped recordings become sessions.
import { post, upload } from "../../api.js";
import { fill, h } from "../../dom.js";
import { dropZone } from "../../forms.js";
import { badge, link, notice, row } from "../../ui.js";
import { progressLine, sessionFrom } from "./sessions.js";

const INVITATION =
  "Drop recordings here: Lodewave's own, period tables, Indoor Location Competition traces, " +
  "GetSensorData or GnssLogger logs, or a phyphox or Sensor Logger zip.";

export function importer(page, onAdded) {
  const lines = h("div", { class: "imports", "aria-live": "polite" });

  async function start(file, progress) {
    const onProgress = (share) => progress.show("Uploading", share);
    const { id } = await upload("POST", "/files", file, { query: { name: file.name }, onProgress });
    progress.show("Waiting for a worker");
    return post("/sessions/import", { file_id: id });
  }

  async function take(files) {
    const entries = files.map((file) => {
      const progress = progressLine();
      progress.show("Waiting");
      return { file, progress, line: lines.appendChild(h("div", row(file.name, progress))) };
    });
    // One upload at a time. The jobs are followed in order too, so that many files do not mean many polls.
    let following = Promise.resolve();
    for (const entry of entries) {
      const job = await start(entry.file, entry.progress).catch((error) => refuse(entry, error));
      if (job) following = following.then(() => follow(entry, job)).catch((error) => refuse(entry, error));
    }
  }

  async function follow({ file, progress, line }, job) {
    const { session_id, duplicate } = await sessionFrom(job, progress, page.signal);
    const outcome = duplicate ? badge("already stored") : badge("added", "good");
    fill(line, row(file.name, outcome, link(`/history/${session_id}`, "Replay")));
    onAdded();
  }

  function refuse({ file, line }, { message }) {
    fill(line, notice(message.includes(file.name) ? message : `${file.name}: ${message}`, "bad"));
  }

  return h("div", { class: "importer" }, dropZone(INVITATION, take, { signal: page.signal }), lines);
}

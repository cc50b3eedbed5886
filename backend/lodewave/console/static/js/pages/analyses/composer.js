// Setting up an analysis: its files, its estimator and its options.
import { upload } from "../../api.js";
import { fill, h } from "../../dom.js";
import { bytes, count } from "../../format.js";
import { dropZone, field, form, valuesOf } from "../../forms.js";
import { badge, button, card, notice, table, toast } from "../../ui.js";
import { lines, prose } from "../admin/parts.js";
import { fitting, kindOf, selection, usualAnalysis } from "./files.js";
import { submit, titleOf } from "./jobs.js";
import { optionFields, optionsIn } from "./options.js";

const MOST_FILE_BYTES = 2 * 2 ** 30;
const MOST_IDS_IN_URL = 50;
const INVITATION = "Drop CSI captures, a scene with its captures, tables of measurements or recorded walks here.";

async function requireSendable(file) {
  if (file.size > MOST_FILE_BYTES) throw new Error("a file may be at most 2 GiB");
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new Error("it cannot be read; if it is a folder, drop its files or a zip archive");
  }
}

/** `start` has `files`, and an `analysis` with `options` if one is being run again. `add` takes stored files. */
export function composer(page, analyses, start, onUpload) {
  let { files, analysis: chosen, options: values = {} } = start;
  const [sending, refusals] = [
    h("div", { class: "stack", hidden: true }),
    h("div", { class: "stack", role: "alert", hidden: true }),
  ];
  const [listing, settings] = [h("div", { class: "stack" }), h("div", { class: "stack", onchange: onSetting })];
  const current = () =>
    analyses.find(({ name }) => name === (fitting(files).has(chosen) ? chosen : usualAnalysis(files)));
  const optionIds = () =>
    (current()?.options ?? []).filter(({ type }) => type === "file").map(({ name }) => valuesOf(settings)[name]);
  const selected = () => selection(files, current()?.name, optionIds());

  function onSetting({ target }) {
    values = valuesOf(settings);
    if (target.name !== "analysis") return target.matches("select") && drawFiles();
    // Each analysis has its own methods.
    [chosen, values.method] = [target.value, null];
    draw();
    settings.querySelector("select").focus();
  }

  function drawFiles() {
    const { used, missing } = selected();
    const needed = new Set([...used.map(({ id }) => id), ...optionIds()]);
    const recognised = (file) =>
      lines(
        h("span", { class: "file-name" }, file.name),
        h(
          "span",
          file.kind === "unknown" ? badge(kindOf(file), "bad") : kindOf(file),
          " ",
          !needed.has(file.id) && file.kind !== "unknown" && badge("not used"),
        ),
        file.message && h("small", prose(file.message.replace(/^is /, "it is "))),
      );
    function takeOut(file) {
      setFiles(files.filter((one) => one !== file));
      zone.querySelector("button").focus();
    }
    fill(
      listing,
      h(
        "div",
        { class: "file-list" },
        table(
          [
            ["Recognised", recognised],
            ["Size", (file) => bytes(file.size_bytes), "number wide-only"],
            ["", (file) => button("Remove", () => takeOut(file), "small"), "number"],
          ],
          files,
        ),
      ),
      missing.length > 0 &&
        notice(
          `The scene needs ${count(missing.length, "more capture")}. Drop ${missing.join(", ")} here too.`,
          "warn",
        ),
      !current() &&
        notice("None of these can be analysed on its own. Add a capture, a scene, a table or a walk.", "warn"),
    ).hidden = !files.length;
  }

  function draw() {
    const [analysis, fit] = [current(), fitting(files)];
    const choices = analyses
      .filter(({ name }) => fit.has(name))
      .map(({ name, description }) => [name, `${titleOf(name)}: ${description}`]);
    fill(
      settings,
      analysis && [
        field("Analysis", "analysis", { choices, value: analysis.name }),
        optionFields(analysis, values, files),
      ],
    );
    running.hidden = !analysis;
    running.querySelector("[role=alert]").hidden = true;
    drawFiles();
  }

  function setFiles(next) {
    files = next;
    if (!files.length) [chosen, values] = [null, {}];
    if (values.analysis && values.analysis !== current()?.name) values = {};
    page.setQuery({ again: null, files: files.length <= MOST_IDS_IN_URL ? files.map(({ id }) => id).join(",") : null });
    draw();
  }

  /** A file takes the place of an earlier one of its name, as when it has been corrected. */
  function add(file) {
    const isNamesake = ({ name }) => name === file.name;
    if (files.some((one) => isNamesake(one) && one.id !== file.id))
      toast(`${file.name} replaces the earlier file of that name.`, "warn");
    setFiles([...files.filter((one) => !isNamesake(one)), file]);
  }

  async function send(dropped) {
    fill(refusals).hidden = true;
    const [text, bar] = [h("span", { class: "file-name" }), h("progress", { "aria-label": "Upload" })];
    const line = sending.appendChild(h("div", { class: "progress" }, text, bar));
    sending.hidden = false;
    for (const [n, file] of dropped.entries()) {
      fill(text, `Uploading ${file.name} (${n + 1} of ${dropped.length})…`);
      try {
        await requireSendable(file);
        add(
          await upload("POST", "/files", file, {
            query: { name: file.name },
            onProgress: (share) => (bar.value = share),
          }),
        );
      } catch (error) {
        refusals.append(notice(`${file.name} was not uploaded: ${error.message}.`, "bad"));
        refusals.hidden = false;
      }
    }
    line.remove();
    sending.hidden = !sending.children.length;
    onUpload();
  }

  function run(given) {
    const [analysis, { used, missing }] = [current(), selected()];
    if (!sending.hidden) throw new Error("wait until the files are uploaded");
    if (missing.length) throw new Error(`the scene still needs ${missing.join(", ")}`);
    if (!used.length) throw new Error("no file is left to analyse; add one besides those that the options name");
    return submit(page, analysis.name, used, optionsIn(analysis, given));
  }

  const zone = dropZone(INVITATION, send, { signal: page.signal });
  const running = form(settings, "Run", run);
  page.guard(() => !sending.hidden);
  draw();
  return {
    add,
    forget: (file) => setFiles(files.filter(({ id }) => id !== file.id)),
    element: card(
      start.analysis ? "Run again" : "New analysis",
      h("div", { class: "stack" }, zone, sending, refusals, listing, running),
    ),
  };
}

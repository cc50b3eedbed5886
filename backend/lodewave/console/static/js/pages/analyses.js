// Analysing files: a new analysis, examples to try, and the earlier ones.
import { apiUrl, get, me, post, remove } from "../api.js";
import { fill, h, load } from "../dom.js";
import { bytes, count, percent, time } from "../format.js";
import { confirm } from "../forms.js";
import { button, card, heading, link, loaded, notice, row, table, toast } from "../ui.js";
import { firstPages, lines, nothing, refreshing } from "./admin/parts.js";
import { composer } from "./analyses/composer.js";
import { kindOf } from "./analyses/files.js";
import { simulatedBadge, stateBadge, subjectOf, submit, titleOf } from "./analyses/jobs.js";

const ROWS = 20;

/** The files that the URL names, or those of the job to run again. `gone` have been deleted since. */
async function startingPoint({ query, signal }) {
  const job = query.again ? await get(`/jobs/${encodeURIComponent(query.again)}`, {}, signal) : null;
  const ids = job?.files.map(({ id }) => id) ?? query.files?.split(",") ?? [];
  const fetchFile = (id) =>
    get(`/files/${encodeURIComponent(id)}`, {}, signal).catch((error) =>
      error.status === 404 ? null : Promise.reject(error),
    );
  const files = (await Promise.all(ids.map(fetchFile))).filter(Boolean);
  return { files, gone: ids.length - files.length, analysis: job?.analysis, options: job?.options };
}

function examplesCard(page, examples) {
  async function tryOut({ name }, { currentTarget: chosen }) {
    const busy = chosen.insertBefore(h("span", { class: "quiet", role: "status" }, " Simulating…"), chosen.lastChild);
    try {
      const { analysis, files, options } = await post(`/examples/${name}/files`);
      await submit(page, analysis, files, options);
    } finally {
      busy.remove();
    }
  }
  const choice = (one) =>
    button([h("strong", titleOf(one.analysis)), " ", h("small", one.description)], (event) => tryOut(one, event));
  return card("No files yet?", [
    nothing("Run a simulated example."),
    h("div", { class: "examples" }, examples.map(choice)),
  ]);
}

function jobsCard(page) {
  let pages = 1;
  const jobs = refreshing(
    page,
    3,
    async (signal) => {
      const { items, next_cursor } = await firstPages("/jobs", { limit: ROWS }, pages, signal);
      if (!items.length)
        return nothing(
          me.isAdmin ? "None yet. Drop a file, or run an example." : "None yet. An administrator can run one.",
        );
      const name = (job) =>
        lines(link(`/analyses/${job.id}`, titleOf(job.analysis)), h("small", { class: "file-name" }, subjectOf(job)));
      return [
        table(
          [
            ["Analysis", name],
            [
              "State",
              (job) => row(stateBadge(job), job.state === "running" && percent(job.progress), simulatedBadge(job)),
            ],
            ["Method", (job) => job.options.method ?? "–", "wide-only"],
            ["Asked for", (job) => time(job.created_at), "wide-only"],
          ],
          items,
        ),
        next_cursor && row(button("Show more analyses", () => (pages++, jobs.refresh()))),
      ];
    },
    () => pages === 1,
  );
  return card("Earlier analyses", jobs);
}

function storedFiles(page, composing) {
  let pages = 1;
  async function erase(file) {
    if (
      !(await confirm(
        `Delete ${file.name}?`,
        "Earlier results stay, but cannot be run again without it.",
        "Delete",
        () => remove(`/files/${file.id}`),
      ))
    )
      return;
    composing.forget(file);
    await list.refresh();
  }
  function use(file) {
    composing.add(file);
    toast(`Added ${file.name} to the new analysis, above.`);
  }
  const list = loaded(async () => {
    const { items, next_cursor } = await firstPages("/files", { limit: ROWS }, pages, page.signal);
    if (!items.length) return nothing("None.");
    const name = (file) => h("a", { href: apiUrl(`/files/${file.id}/content`), class: "file-name" }, file.name);
    return [
      table(
        [
          ["File", (file) => lines(name(file), h("small", `${kindOf(file)}, ${bytes(file.size_bytes)}`))],
          ["Uploaded", (file) => time(file.created_at), "wide-only"],
          composing && [
            "",
            (file) => [
              button("Use", () => use(file), "small"),
              " ",
              button("Delete", () => erase(file), "small danger"),
            ],
            "number",
          ],
        ],
        items,
      ),
      next_cursor && button("Show more files", () => (pages++, list.refresh())),
    ];
  });
  return { refresh: list.refresh, element: card(null, h("details", h("summary", "Files kept on the server"), list)) };
}

export default async function show(page) {
  const [analyses, examples, start] = await Promise.all([
    get("/analyses", {}, page.signal),
    get("/examples", {}, page.signal),
    me.isAdmin && startingPoint(page),
    load("/static/css/admin.css"),
    load("/static/css/analyses.css"),
  ]);
  const composing = start && composer(page, analyses, start, () => stored.refresh());
  const stored = storedFiles(page, composing);
  const main = h("div", { class: "stack" }, composing && composing.element, jobsCard(page), stored.element);
  fill(
    page.root,
    heading("Analyses", "Angles, ranges, places and tracks from recorded files."),
    start?.gone > 0 &&
      notice(`Deleted from the server since: ${count(start.gone, "file")}. Drop what is missing again.`, "warn"),
    me.isAdmin ? h("div", { class: "analyses" }, main, examplesCard(page, examples)) : main,
  );
}

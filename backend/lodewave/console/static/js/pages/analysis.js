// One analysis: its progress, then its results and pictures.
import { apiUrl, get, me, post, remove } from "../api.js";
import { fill, h, load } from "../dom.js";
import { count, duration, percent, time } from "../format.js";
import { confirm } from "../forms.js";
import { navigate } from "../router.js";
import { button, card, empty, facts, heading, link, linkButton, notice } from "../ui.js";
import { lines, nothing, prose, secondsSince, withCode } from "./admin/parts.js";
import { isUnfinished, makesSession, simulatedBadge, stateBadge, subjectOf, titleOf } from "./analyses/jobs.js";
import { labelOf } from "./analyses/options.js";
import { resultList } from "./analyses/results.js";
import { folded, valueText } from "./analyses/values.js";

const MOST_MESSAGES = 4;
const LONG_WAIT_S = 20;

function messages(texts, noun, tone) {
  const notices = (some) => some.map((text) => notice(withCode(text), tone));
  const rest = texts.slice(MOST_MESSAGES);
  return [
    notices(texts.slice(0, MOST_MESSAGES)),
    rest.length > 0 && folded(count(rest.length, `more ${noun}`), () => notices(rest)),
  ];
}

function figure(job, { number: place, file, format }) {
  const src = apiUrl(`/jobs/${job.id}/pictures/${place}`);
  const picture = h("img", {
    src,
    alt: `${titleOf(job.analysis)}: the picture of ${file}`,
    loading: place > 1 ? "lazy" : null,
  });
  const enlarge = button(
    "Enlarge",
    () => fill(enlarge, element.classList.toggle("large") ? "Shrink" : "Enlarge"),
    "small",
  );
  const isShown = format !== "pdf";
  const element = h(
    "figure",
    h(
      "figcaption",
      { class: "row" },
      h("span", file),
      isShown && enlarge,
      linkButton(src, "Download the picture", "small"),
    ),
    isShown && h("div", { class: "scroll" }, picture),
  );
  return element;
}

function outcome(job) {
  if (job.state === "cancelled")
    return card(null, empty("Cancelled", "Nothing was kept, but its files are still on the server."));
  const results = job.results
    ? resultList(job.analysis, job.results)
    : nothing("They are too large to show here. Download the JSON.");
  return [
    messages(job.errors, "error", "bad"),
    messages(job.warnings, "warning", "warn"),
    job.result_count > 0 &&
      h(
        "div",
        { class: "outcome" },
        card(
          job.result_count > 1 ? count(job.result_count, "result") : "Result",
          h("div", { class: "stack" }, results),
        ),
        job.pictures.length > 0 &&
          card(
            null,
            h(
              "div",
              { class: "stack" },
              job.pictures.map((picture) => figure(job, picture)),
            ),
          ),
      ),
  ];
}

function requestCard(job, { options }) {
  const shown = (option, value) => {
    if (option.type === "file") return job.files.find(({ id }) => id === value)?.name;
    if (option.type === "flag") return "Yes";
    if (option.unit === "Hz") return valueText("carrier_hz", value);
    const unit = option.unit === "°" ? "°" : `\u00a0${option.unit}`;
    const text = (one) => (typeof one === "number" && option.unit ? one + unit : one);
    return [value].flat().map(text).join("; ");
  };
  const changed = options.filter(
    ({ name, default: usual }) => JSON.stringify(job.options[name] ?? usual) !== JSON.stringify(usual),
  );
  return card(
    "What was run",
    facts(
      ["Files", h("div", { class: "file-list file-name" }, lines(job.files.map(({ name }) => h("span", name))))],
      ...(changed.length
        ? changed.map((option) => [labelOf(option), shown(option, job.options[option.name])])
        : [["Options", "The defaults"]]),
      ["Asked for", time(job.created_at, { exact: true })],
      job.started_at && job.ended_at && ["Took", duration((new Date(job.ended_at) - new Date(job.started_at)) / 1000)],
      ["Lodewave", job.version],
    ),
  );
}

export default async function show(page) {
  const path = `/jobs/${page.id}`;
  let [job, analyses] = await Promise.all([
    get(path, {}, page.signal),
    get("/analyses", {}, page.signal),
    load("/static/css/admin.css"),
    load("/static/css/analyses.css"),
  ]);
  const analysis = analyses.find(({ name }) => name === job.analysis) ?? { options: [] };
  const [state, stage, bar, note] = [
    h("span"),
    h("span", { role: "status", class: "file-name" }),
    h("progress", { "aria-label": "Progress" }),
    h("small"),
  ];

  async function cancel() {
    await post(`${path}/cancel`).catch((error) => error.status === 409 || Promise.reject(error));
    await follow();
  }

  async function erase() {
    const consequence = "Its results and pictures go. Its files stay on the server.";
    if (await confirm("Delete this analysis?", consequence, "Delete", () => remove(path)))
      navigate("/analyses", { replace: true });
  }

  function showProgress() {
    const waiting = job.state === "queued";
    const text = waiting ? "Waiting for a worker…" : `${job.stage ?? "Working"}: ${percent(job.progress)}`;
    const advice =
      waiting && secondsSince(job.created_at) > LONG_WAIT_S
        ? "Earlier analyses run first. A server started with `--workers 0` runs none."
        : null;
    if (stage.textContent !== text) fill(stage, text);
    if (job.progress) bar.value = job.progress;
    else bar.removeAttribute("value");
    fill(note, prose(job.message ?? advice ?? "It carries on if you leave this page."));
    fill(state, stateBadge(job));
  }

  function draw() {
    const unfinished = isUnfinished(job);
    showProgress();
    fill(
      page.root,
      heading(
        `${titleOf(job.analysis)}: ${subjectOf(job)}`,
        [link("/analyses", "Analyses"), " ", state, " ", simulatedBadge(job)],
        makesSession(job) &&
          job.state === "done" &&
          linkButton(`/history/${job.results[0].session_id}`, "Replay", "primary"),
        job.result_count > 0 && linkButton(apiUrl(`${path}/results`), "Download JSON"),
        me.isAdmin &&
          (unfinished
            ? button("Cancel", cancel)
            : [
                !makesSession(job) && linkButton(`/analyses?again=${job.id}`, "Run again with other options"),
                button("Delete", erase, "danger"),
              ]),
      ),
      unfinished ? card(null, h("div", { class: "progress" }, stage, bar, note)) : outcome(job),
      requestCard(job, analysis),
    );
  }

  async function follow() {
    try {
      const latest = await get(path, {}, page.signal);
      if (!isUnfinished(job)) return;
      job = latest;
      (isUnfinished(job) ? showProgress : draw)();
    } catch (error) {
      fill(note, `This is not up to date: ${error.message}.`);
    }
  }

  draw();
  page.every(0.7, () => isUnfinished(job) && follow());
}

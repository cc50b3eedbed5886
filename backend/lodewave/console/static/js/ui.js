// The parts that pages are made of.
import { fill, h } from "./dom.js";
import { sentence, words } from "./format.js";

export const row = (...children) => h("div", { class: "row" }, children);
export const link = (href, ...children) => h("a", { href }, children);
export const linkButton = (href, label, kind = "") => h("a", { href, class: `button ${kind}` }, label);
export const quiet = (...children) => h("span", { class: "quiet" }, children);

/** Tones are "good", "warn", "bad" or none. */
export const badge = (text, tone = "") => h("span", { class: `badge ${tone}` }, text);
export const notice = (content, tone = "") => h("div", { class: `notice ${tone}` }, content);
export const statusBadge = (status) => badge(words(status), ["ok", "resolved"].includes(status) ? "good" : "warn");

/** Shows a failure of `action` as a toast, and ignores clicks while it runs. */
export function button(label, action, kind = "") {
  let running = false;
  async function onclick(event) {
    if (running) return;
    running = true;
    try {
      await action(event);
    } catch (error) {
      toastFailure(error);
    } finally {
      running = false;
    }
  }
  return h("button", { type: "button", class: kind, onclick }, label);
}

/** A page's first element. It names the browser's tab too. */
export function heading(title, about, ...actions) {
  document.title = `${title} · Lodewave`;
  return h("div", { class: "heading" }, h("div", h("h1", title), about && h("p", { class: "quiet" }, about)), row(actions));
}

export function card(title, content, ...actions) {
  return h("section", { class: "card" }, title && h("div", { class: "heading" }, h("h2", title), row(actions)), content);
}

/** `advice` says what to do next. */
export function empty(title, advice, ...actions) {
  return h("div", { class: "empty" }, h("h2", title), h("p", advice), row(actions));
}

export const loading = (what = "Loading") => h("div", { class: "loading", role: "status" }, `${what}…`);

export function failure(error, retry) {
  const title = { 403: "Not for this account", 404: "Not found" }[error.status] ?? "That did not work";
  const way = [403, 404].includes(error.status) ? linkButton("/", "Go to the first page") : button("Try again", retry);
  return h("div", { role: "alert" }, empty(title, sentence(error.message), way));
}

/** An element that shows what `build` resolves to, or its failure. Its `refresh()` builds it again. */
export function loaded(build) {
  const element = h("div", loading());
  let latest = 0;
  element.refresh = async () => {
    const turn = ++latest;
    const content = await build().catch((error) => error.name !== "AbortError" && failure(error, element.refresh));
    if (turn === latest) fill(element, content);
  };
  element.refresh();
  return element;
}

/** From [label, value] pairs. Pairs that are missing, or have no value, are left out. */
export function facts(...pairs) {
  const given = pairs.filter((pair) => pair && pair[1] != null);
  return h("dl", { class: "facts" }, given.map(([label, value]) => [h("dt", label), h("dd", value)]));
}

/** A column is [label, (item) => content, classes]. The classes are "number" and "wide-only". */
export function table(columns, items) {
  const shown = columns.filter(Boolean);
  const head = shown.map(([label, , kind]) => h("th", { scope: "col", class: kind }, label || h("span", { class: "unseen" }, "Actions")));
  const body = items.map((item) => h("tr", shown.map(([, cell, kind]) => h("td", { class: kind }, cell(item) ?? ""))));
  return h("div", { class: "scroll" }, h("table", h("thead", h("tr", head)), h("tbody", body)));
}

export function copyable(text) {
  const code = h("code", text);
  const copy = button("Copy", () => {
    // The clipboard API needs HTTPS, which a server on a LAN seldom has.
    getSelection().selectAllChildren(code);
    copy.textContent = document.execCommand("copy") ? "Copied" : "Selected";
  }, "small");
  return h("div", { class: "copyable" }, code, copy);
}

export function toast(text, tone = "good") {
  const shown = notice(text, tone);
  document.getElementById("toasts").append(shown);
  setTimeout(() => shown.remove(), tone === "bad" ? 12000 : 4000);
}

export function toastFailure(error) {
  if (error.name !== "AbortError") toast(sentence(error.message), "bad");
}

// Fields, forms, dialogs and places to drop files.
import { h } from "./dom.js";
import { fromLocalInput, sentence, toLocalInput } from "./format.js";
import { button, row, toastFailure } from "./ui.js";

/**
 * `options` are the input's attributes, and `hint`. `choices`, as [value, label] pairs, make it a menu.
 * Besides the input's own types there is "textarea". A "datetime-local" takes and gives ISO times.
 */
export function field(label, name, { hint, choices, type = "text", value, ...attributes } = {}) {
  const note = hint && h("small", hint);
  if (type === "checkbox") {
    return h("label", { class: "field check" }, h("input", { type, name, checked: Boolean(value), ...attributes }), label, note);
  }
  let input;
  if (choices) {
    const options = choices.map(([choice, text]) => h("option", { value: choice ?? "" }, text));
    input = h("select", { name, value, ...attributes }, options);
  } else if (type === "textarea") {
    input = h("textarea", { name, value, rows: 3, ...attributes });
  } else {
    const step = { number: "any", "datetime-local": 1 }[type];
    input = h("input", { type, name, step, value: type === "datetime-local" ? toLocalInput(value) : value, ...attributes });
  }
  return h("label", { class: "field" }, label, input, note);
}

/** Side by side where there is room. */
export const fields = (...children) => h("div", { class: "fields" }, children);

/** The named inputs under an element, typed. An empty one is null. */
export function valuesOf(element) {
  const valueOf = ({ type, value, checked }) => {
    if (type === "checkbox") return checked;
    if (value === "") return null;
    return type === "number" ? Number(value) : type === "datetime-local" ? fromLocalInput(value) : value;
  };
  return Object.fromEntries([...element.querySelectorAll("[name]")].map((input) => [input.name, valueOf(input)]));
}

/** `submit` gets the values. If it throws, the form says why and keeps what was typed. */
export function form(content, label, submit, { kind = "primary", beside } = {}) {
  const refusal = h("p", { class: "notice bad", role: "alert", hidden: true });
  let sending = false;
  async function onsubmit(event) {
    event.preventDefault();
    if (sending) return;
    sending = refusal.hidden = true;
    try {
      await submit(valuesOf(element));
    } catch (error) {
      refusal.textContent = sentence(error.message);
      refusal.hidden = false;
    } finally {
      sending = false;
    }
  }
  const element = h("form", { onsubmit }, content, refusal, row(beside, h("button", { class: kind }, label)));
  return element;
}

/** A form in a dialog. Resolves to what `submit` returns, or true; or to undefined if it is cancelled. */
export function ask(title, content, label, submit, { kind, cancel = "Cancel" } = {}) {
  return new Promise((resolve) => {
    let result;
    async function finish(values) {
      result = (await submit?.(values)) ?? true;
      dialog.close();
    }
    function onclose() {
      dialog.remove();
      resolve(result);
    }
    const beside = cancel && button(cancel, () => dialog.close());
    const dialog = h("dialog", { "aria-label": title, onclose }, h("h2", title), form(content, label, finish, { kind, beside }));
    document.body.append(dialog);
    dialog.showModal();
  });
}

export const tell = (title, content) => ask(title, h("div", content), "Done", null, { cancel: null });

/** For what cannot be undone. */
export const confirm = (title, consequence, label, action) => ask(title, h("p", consequence), label, action, { kind: "danger" });

/** Takes files by a button, or dropped anywhere on the page while `signal` lasts. */
export function dropZone(text, onFiles, { signal, accept, multiple = true }) {
  const take = (files) => files.length && Promise.resolve(onFiles([...files])).catch(toastFailure);
  function onchange() {
    take(input.files);
    input.value = "";
  }
  const input = h("input", { type: "file", accept, multiple, hidden: true, onchange });
  const zone = h("div", { class: "drop" }, h("p", text), button(multiple ? "Choose files" : "Choose a file", () => input.click()), input);
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!zone.isConnected || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") take(event.dataTransfer.files);
    }, { signal });
  }
  return zone;
}

// Fields that write to the draft as they are typed in.
import { me } from "../../api.js";
import { h } from "../../dom.js";
import { sentence } from "../../format.js";
import { field } from "../../forms.js";
import { valueAt, withValue } from "./things.js";

/**
 * A field for the value at `path`. `show` makes text of the value, and `read` a value of the text, or throws.
 * `write(value)` gives the new layout, where that is more than the one value.
 */
export function bound(draft, label, path, { show = (value) => value, read = (text) => text, write, ...options } = {}) {
  const refusal = h("small", { class: "refusal", hidden: true });
  function oninput({ target: input }) {
    input.setCustomValidity("");
    if (input.validity.valid) {
      try {
        const value = read(input.type === "checkbox" ? input.checked : input.value);
        const layout = write?.(value) ?? withValue(draft.layout, path, value);
        draft.change(layout, options.choices ? {} : { run: path.join("/"), typed: true });
      } catch (error) {
        input.setCustomValidity(sentence(error.message));
      }
    }
    input.setAttribute("aria-invalid", !input.validity.valid);
    [refusal.textContent, refusal.hidden] = [input.validationMessage, input.validity.valid];
  }
  const value = show(valueAt(draft.layout, path)) ?? "";
  const element = field(label, path.join("/"), {
    value,
    oninput,
    disabled: !me.isAdmin,
    autocomplete: "off",
    ...options,
  });
  element.append(refusal);
  return element;
}

/** Empty is null, unless it is `required`. */
export const numeric = (min, max, required = true) => ({
  type: "number",
  min,
  max,
  required,
  read: (text) => (text === "" ? null : Number(text)),
});

export function naming(taken = []) {
  function read(text) {
    if (!text.trim()) throw new Error("give it a name");
    if (taken.includes(text.trim())) throw new Error("another has that name");
    return text.trim();
  }
  return { required: true, maxlength: 200, read };
}

export function numbersIn(text) {
  const parts = text
    .replaceAll("−", "-")
    .split(/[\s,;]+/)
    .filter(Boolean);
  const wrong = parts.find((part) => !Number.isFinite(Number(part)));
  if (wrong) throw new Error(`“${wrong}” is not a number`);
  return parts.map(Number);
}

// Saving a table as a file.
import { h } from "../../dom.js";
import { button } from "../../ui.js";

function cell(value) {
  if (typeof value !== "string") return value ?? "";
  // A spreadsheet would run such a name as a formula, and in many countries starts a new cell at a semicolon.
  const safe = value.replace(/(^|[;\t\r\n])(?=[ "]*[-=+@\t\r\uff1d\uff0b\uff0d\uff20])/g, "$1'");
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** `fetchRows` gives objects that have the `columns`. */
export function csvButton(name, columns, fetchRows) {
  return button(
    "Export CSV",
    async () => {
      const rows = [columns, ...(await fetchRows()).map((one) => columns.map((column) => one[column]))];
      // Without the byte order mark, Excel garbles accents.
      const file = new Blob(["\ufeff", ...rows.map((one) => `${one.map(cell).join(",")}\r\n`)], { type: "text/csv" });
      const href = URL.createObjectURL(file);
      h("a", { href, download: `${name}.csv` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    },
    "small",
  );
}

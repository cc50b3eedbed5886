// The list of sites: make, import, export and delete.
import { apiUrl, get, me, post, remove } from "../api.js";
import { fill, h } from "../dom.js";
import { number, time } from "../format.js";
import { ask, confirm, dropZone, field } from "../forms.js";
import { navigate } from "../router.js";
import { badge, button, card, empty, heading, link, linkButton, loaded, row, table, toast } from "../ui.js";
import { jsonIn } from "./site-editor/files.js";

const nameField = (value, hint) => field("Name", "name", { value, hint, required: true, maxlength: 200 });

async function create() {
  const content = nameField("", "Its plan, access points and receivers come next.");
  const site = await ask("New site", content, "Create", ({ name }) => post("/sites", { name: name.trim() }));
  if (site) navigate(`/sites/${site.id}`);
}

async function importSite([file]) {
  const exported = await jsonIn(file);
  if (exported?.format !== "lodewave-site") {
    throw new Error(
      `${file.name} is not an exported site; to use a picture or a plan, make a new site and add it there`,
    );
  }
  const content = nameField(exported.settings?.name, "An export holds no tokens: give each receiver a new one.");
  const site = await ask("Import a site", content, "Import", ({ name }) =>
    post("/sites/import", exported, { name: name.trim() }),
  );
  if (site) navigate(`/sites/${site.id}`);
}

export default function show(page) {
  async function deleteSite({ id, name }) {
    const consequence =
      "Its plan, receivers, measurements, positions and visits are deleted for good. Phones' walks stay.";
    if (!(await confirm(`Delete ${name}?`, consequence, "Delete", () => remove(`/sites/${id}`)))) return;
    localStorage.removeItem(`draft:${id}`);
    toast(`${name} is deleted.`);
    await list.refresh();
  }
  const title = (site) =>
    row(
      link(`/sites/${site.id}`, site.name),
      site.simulated && badge("simulated"),
      me.isAdmin && localStorage.getItem(`draft:${site.id}`) && badge("unsaved changes", "warn"),
    );
  const actions = (site) =>
    h(
      "div",
      { class: "row", style: { "justify-content": "end" } },
      linkButton(`/live?site=${site.id}`, "Live", "small"),
      h("a", { href: apiUrl(`/sites/${site.id}/export`), class: "button small", download: true }, "Export"),
      me.isAdmin && button("Delete", () => deleteSite(site), "small danger"),
    );
  const list = loaded(async () => {
    const sites = await get("/sites", {}, page.signal);
    if (!sites.length) {
      return me.isAdmin
        ? empty("No sites yet", "Make one to see positions on a plan. A phone and one access point work without.")
        : empty("No sites yet", "An administrator can make one.");
    }
    return table(
      [
        ["Name", title],
        ["Receivers", (site) => number(site.receiver_count), "number wide-only"],
        ["Made", (site) => time(site.created_at), "wide-only"],
        ["", actions],
      ],
      sites,
    );
  });
  const about = "A site is one floor: its plan, access points and receivers.";
  fill(
    page.root,
    heading("Sites", about, me.isAdmin && button("New site", create, "primary")),
    card(null, list),
    me.isAdmin &&
      dropZone("To import an exported site, drop its file here.", importSite, { signal: page.signal, multiple: false }),
  );
}

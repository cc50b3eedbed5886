// Every view has its own URL. A page is a module in pages/ whose default export fills `page.root`.
import { queryOf } from "./api.js";
import { fill, h } from "./dom.js";
import { failure, loading } from "./ui.js";

// A section that is new here must also be in pages.py.
const ROUTES = {
  "/": "home",
  "/start": "start",
  "/live": "live",
  "/history": "history",
  "/history/:id": "replay",
  "/sites": "sites",
  "/sites/:id": "site-editor",
  "/analyses": "analyses",
  "/analyses/:id": "analysis",
  "/visits": "visits",
  "/devices": "devices",
  "/devices/pair": "pair",
  "/devices/:id": "device",
  "/receivers": "receivers",
  "/accounts": "accounts",
};

let leaving = new AbortController();
let shownUrl, mayLeave;

function match(pathname) {
  for (const [pattern, name] of Object.entries(ROUTES)) {
    const found = pathname.match(`^${pattern.replace(":id", "([\\w-]+)")}/?$`);
    if (found) return { name, id: found[1] };
  }
  return null;
}

/** What a page is handed. */
function pageOf(root, id, signal) {
  return {
    root,
    id,
    /** Aborted when the page is left. */
    signal,
    query: Object.fromEntries(new URLSearchParams(location.search)),
    /** Keeps the URL in step with the view, without drawing the page again. */
    setQuery(changes) {
      if (signal.aborted) return;
      history.replaceState(null, "", location.pathname + queryOf(Object.assign(this.query, changes)));
      shownUrl = location.href;
    },
    /** Repeats `work` while the page is open and in view. Its failures are its own to show. */
    every(seconds, work) {
      const again = async () => {
        if (signal.aborted) return;
        if (!document.hidden) await Promise.resolve(work()).catch(() => {});
        setTimeout(again, 1000 * seconds);
      };
      setTimeout(again, 1000 * seconds);
    },
    /** While `isUnsaved()`, leaving asks first. */
    guard(isUnsaved) {
      mayLeave = () => !isUnsaved() || window.confirm("Leave without saving your changes?");
      addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault(), { signal });
    },
  };
}

export async function render() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  [shownUrl, mayLeave] = [location.href, null];
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  const root = h("div", { class: "stack" }, loading());
  fill(document.getElementById("page"), root);
  dispatchEvent(new Event("pagechange"));
  try {
    const route = match(location.pathname);
    if (!route) throw Object.assign(new Error("there is no page at this address"), { status: 404 });
    const { default: show } = await import(`./pages/${route.name}.js`);
    if (!signal.aborted) await show(pageOf(root, route.id, signal));
  } catch (error) {
    if (signal.aborted) return;
    if (error.status === undefined) console.error(error);
    fill(root, failure(error, () => location.reload()));
  }
}

export function navigate(url, { replace = false } = {}) {
  if (mayLeave?.() === false) return;
  history[replace ? "replaceState" : "pushState"](null, "", url);
  render();
  document.getElementById("page").focus({ preventScroll: true });
  scrollTo(0, 0);
}

export function followLinks() {
  addEventListener("popstate", () => {
    if (location.href.split("#")[0] === shownUrl.split("#")[0]) return;
    if (mayLeave?.() === false) history.pushState(null, "", shownUrl);
    else render();
  });
  addEventListener("click", (event) => {
    const anchor = event.target.closest?.("a[href]");
    const plain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
    if (plain && anchor?.origin === location.origin && !anchor.href.includes("#") && match(anchor.pathname)) {
      event.preventDefault();
      navigate(anchor.href);
    }
  });
}

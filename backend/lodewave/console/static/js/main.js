// The console's frame.
import { get, me, remove } from "./api.js";
import { fill, h } from "./dom.js";
import { followLinks, render } from "./router.js";
import { button, failure, link } from "./ui.js";

const menu = document.getElementById("menu");
const sections = document.getElementById("sections");

function themeButton() {
  const other = () => (document.documentElement.dataset.theme === "dark" ? "light" : "dark");
  const toggle = button("", () => {
    const wanted = other();
    const usual = matchMedia(`(prefers-color-scheme: ${wanted})`).matches;
    if (usual) localStorage.removeItem("theme");
    else localStorage.setItem("theme", wanted);
    dispatchEvent(new Event("storage"));
  });
  const label = () => fill(toggle, other() === "dark" ? "Dark theme" : "Light theme");
  addEventListener("themechange", label);
  return label();
}

async function signOut() {
  await remove("/me/sign-in");
  location.assign("/");
}

function drawSections() {
  fill(
    sections,
    link("/live", "Live"),
    link("/history", "History"),
    link("/visits", "Who was where"),
    link("/analyses", "Analyses"),
    h("hr"),
    link("/sites", "Sites"),
    link("/devices", "Devices"),
    link("/receivers", "Receivers"),
    link("/accounts", me.isAdmin ? "Accounts" : "Your account"),
    h("div", { class: "last" },
      me.isAdmin && link("/start", "Get started"),
      link("/docs", "API"),
      themeButton(),
      button(`Sign out ${me.name}`, signOut),
    ),
  );
}

function markSection() {
  menu.ariaExpanded = "false";
  for (const anchor of sections.querySelectorAll("a")) {
    anchor.ariaCurrent = location.pathname.startsWith(anchor.pathname) ? "page" : null;
  }
}

menu.addEventListener("click", () => (menu.ariaExpanded = String(menu.ariaExpanded !== "true")));
addEventListener("pagechange", markSection);
try {
  const account = await get("/me");
  Object.assign(me, account, { isAdmin: account.role === "admin" });
  drawSections();
  followLinks();
  render();
} catch (error) {
  fill(document.getElementById("page"), failure(error, () => location.reload()));
}

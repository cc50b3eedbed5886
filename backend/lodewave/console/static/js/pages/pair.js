// A one-time code for a phone.
import { get, me, post } from "../api.js";
import { fill, h, load } from "../dom.js";
import { duration } from "../format.js";
import { field } from "../forms.js";
import { button, card, copyable, empty, heading, linkButton, notice } from "../ui.js";

function loopbackNotice() {
  const port = location.port && location.port !== "8000" ? ` --port ${location.port}` : "";
  return notice([
    h("strong", "A phone cannot reach this server."),
    " It listens only on its own machine. Stop it and start it like this, keeping any other options, then reload this page:",
    copyable(`lodewave serve --host 0.0.0.0${port}`),
    "Behind a proxy, give ", h("code", "--public-url"), " instead.",
  ], "warn");
}

function waysToPair({ code, links, qr_codes }) {
  const typed = (address) => [h("p", "Address"), copyable(address), h("p", "Code"), h("div", { class: "pair-code" }, copyable(code))];
  if (!links.length) {
    const command = `lodewave-app --pair ${location.origin} ${code}`;
    return card("The desktop app can still pair", [typed(location.origin), h("p", "Or start it already paired:"), copyable(command)]);
  }
  const [picture, byHand] = [h("img", { class: "pair-qr", alt: "QR code for pairing" }), h("div")];
  const addresses = links.map((one) => one.slice(0, one.lastIndexOf("/pair?")));
  function use(index) {
    picture.src = qr_codes[index];
    fill(byHand, typed(addresses[index]));
  }
  const first = Math.max(addresses.indexOf(location.origin), 0);
  use(first);
  const menu = addresses.length > 1 && field("This server has several addresses", "address", {
    choices: addresses.map((address, index) => [index, address]),
    value: first,
    hint: "If the phone cannot open one, try the next.",
    onchange: ({ target }) => use(target.value),
  });
  return h("div", { class: "columns" },
    card("Scan this with the phone's camera", [
      picture, h("p", { class: "quiet" }, "The phone needs the Lodewave app, and a network that reaches this server."),
    ]),
    card("Or type it in", [h("p", { class: "quiet" }, "In the app, choose Pair with a server."), byHand, menu]),
  );
}

export default async function (page) {
  const { root, signal } = page;
  if (!me.isAdmin) throw Object.assign(new Error("only an administrator can pair a phone"), { status: 403 });
  await load("/static/css/start.css");
  const [body, outcome] = [h("div", { class: "stack" }), h("div", { role: "status" })];
  const waiting = h("p", { class: "quiet" });
  let offer;

  async function newCode() {
    const before = new Map((await get("/devices", {}, signal)).map((one) => [one.id, one.paired_at]));
    const made = await post("/pairing-codes", {});
    // Counted from now, so that it does not matter whether the browser's clock is right.
    offer = { before, endsMs: Date.now() + 1000 * made.expires_in_s };
    fill(outcome);
    fill(body, !made.links.length && loopbackNotice(), waysToPair(made), waiting);
    countDown();
  }

  function finish(...what) {
    offer = null;
    fill(body);
    fill(outcome, card(null, empty(...what)));
    outcome.querySelector(".primary").focus();
  }

  function countDown(trouble) {
    const leftS = (offer.endsMs - Date.now()) / 1000;
    if (leftS <= 0) return finish("That code has expired", "No phone used it.", button("Make a new code", newCode, "primary"));
    const state = trouble ? "The server does not answer; trying again." : "Waiting for the phone…";
    fill(waiting, `${state} The code works once, and expires in ${duration(leftS)}.`);
  }

  async function look() {
    const current = offer;
    const devices = current && (await get("/devices", {}, signal).catch(() => null));
    if (!current || current !== offer || signal.aborted) return;
    const phone = devices?.find(({ id, paired_at }) => paired_at && paired_at !== offer.before.get(id));
    if (!phone) return countDown(!devices);
    finish(`${phone.name} is paired`, "Now choose Start a walk in the app, and follow its instructions.",
      linkButton(`/live?device=${phone.id}`, "Watch it live", "primary"),
      linkButton(`/devices/${phone.id}`, "Rename it"),
      button("Pair another", newCode),
    );
  }

  await newCode();
  if (signal.aborted) return;
  const title = heading("Pair a phone", "A paired phone sends its walks here, and gets its bearing back.");
  fill(root, title, h("div", { class: "guide" }, body, outcome));
  page.every(1, look);
}

// The addresses that receivers know a device by.
import { get, me, put, remove } from "../../api.js";
import { fill, h } from "../../dom.js";
import { count, number } from "../../format.js";
import { ask, confirm, field, form } from "../../forms.js";
import { navigate } from "../../router.js";
import { button, card, loading, notice, table, toast } from "../../ui.js";
import { nothing, prose } from "../admin/parts.js";
import { isPhone } from "./kinds.js";

const senderPath = (deviceId, sender) => `/devices/${deviceId}/senders/${encodeURIComponent(sender)}`;

/** An unknown sender is often a device that is known already, under a new address. */
async function merge(unknown, devices) {
  const choices = devices.filter(({ kind }) => !["unknown", "person"].includes(kind)).map(({ id, name }) => [id, name]);
  const hint = "Its address and measurements move there, and this entry goes.";
  const tie = ({ to }) => put(senderPath(to, unknown.senders[0]));
  const holder = await ask("Tie it to a device", field("Device", "to", { choices, hint, required: true }), "Tie", tie);
  if (holder) navigate(`/devices/${holder.id}`, { replace: true });
}

function matchesIn({ status, message, matches, not_compared }, onConfirm) {
  const columns = [
    ["Sender", (one) => h("code", one.sender)],
    ["Score", (one) => number(one.score, 1), "number"],
    ["Heard", (one) => count(one.measurements, "time"), "number wide-only"],
    me.isAdmin && [
      "",
      (one) =>
        button("Confirm", () => onConfirm(one), status === "ok" && one === matches[0] ? "small primary" : "small"),
      "number",
    ],
  ];
  return [
    notice(prose(message), status === "ok" ? "good" : "warn"),
    matches.length > 0 && [
      table(columns, matches),
      h("small", "A score above 5 is convincing: odds of 150 to 1 that the sender took this phone's steps."),
    ],
    not_compared > 0 && h("small", `Not compared, being heard less often: ${count(not_compared, "sender")}.`),
  ];
}

export function sendersCard(device, devices, onChange) {
  const [list, suggestions] = [h("div"), h("div", { class: "stack", "aria-live": "polite", hidden: true })];

  function showSenders(senders) {
    device.senders = senders;
    const columns = [
      ["Address", (one) => h("code", one)],
      me.isAdmin && ["", (one) => button("Untie", () => untie(one), "small"), "number"],
    ];
    const none = isPhone(device)
      ? "None. Tie its WiFi MAC address, and receivers will locate it too."
      : "None, so no receiver can tell that it hears this device.";
    fill(list, senders.length ? table(columns, senders) : nothing(none));
  }
  async function tie(sender) {
    showSenders((await put(senderPath(device.id, sender.trim()))).senders);
    onChange();
  }
  async function untie(sender) {
    const consequence = "Receivers will stop following this address. What they have measured stays with the device.";
    if (!(await confirm(`Untie ${sender}?`, consequence, "Untie", () => remove(senderPath(device.id, sender))))) return;
    showSenders(device.senders.filter((one) => one !== sender));
    onChange();
  }
  async function confirmMatch({ sender }) {
    const consequence = h("p", `What receivers have measured of ${sender} becomes part of ${device.name}'s track.`);
    if (!(await ask(`Tie ${sender}?`, consequence, "Tie", () => tie(sender)))) return;
    suggestions.hidden = true;
    toast(`Tied ${sender}.`);
  }
  async function suggest() {
    fill(suggestions, loading("Comparing its latest walk with the unknown senders")).hidden = false;
    try {
      fill(suggestions, matchesIn(await get(`/devices/${device.id}/matches`), confirmMatch));
    } catch (error) {
      fill(suggestions, notice(prose(error.message), "bad"));
    }
  }

  const address = field("MAC address or label", "sender", {
    required: true,
    pattern: ".*\\S.*",
    placeholder: "aa:bb:cc:dd:ee:ff",
    autocapitalize: "none",
  });
  const tying = form(address, "Tie", ({ sender }) => tie(sender).then(() => tying.reset()), { kind: "" });
  showSenders(device.senders);
  return card(
    "Addresses",
    h("div", { class: "stack" }, list, suggestions, me.isAdmin && device.kind !== "unknown" && tying),
    isPhone(device) && button("Suggest a match", suggest, "small"),
    me.isAdmin &&
      device.kind === "unknown" &&
      device.senders.length > 0 &&
      button("Tie it to a device", () => merge(device, devices), "small"),
  );
}

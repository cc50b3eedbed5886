// Receivers' tokens, which the server tells only once.
import { me } from "./api.js";
import { h } from "./dom.js";
import { tell } from "./forms.js";
import { copyable, notice } from "./ui.js";

/** Takes what the API answers when it makes receivers or their tokens. */
export function showTokens(receivers) {
  const isLoopback = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
  const url = (isLoopback && me.phone_urls[0]) || location.origin;
  const section = ({ token, settings: { name, measure } }) =>
    h(
      "section",
      { class: "token" },
      h("h3", name),
      copyable(token),
      h(
        "small",
        measure
          ? "Run this beside its card. FILE is what your capture tool writes, or udp for Nexmon."
          : "Have the equipment post like this:",
      ),
      copyable(
        measure
          ? `lodewave receiver --url ${url} --token ${token} FILE`
          : `curl ${url}/api/v1/receiver/measurements -H "Authorization: Bearer ${token}" -d sender=tag-7 -d bearing_deg=41 -d sd_deg=5`,
      ),
    );
  return tell(receivers.length > 1 ? "The receivers' tokens" : "The receiver's token", [
    h("p", "A token is shown only this once. If it is lost, make a new one under Receivers."),
    isLoopback &&
      !me.phone_urls.length &&
      notice(
        [
          "Only this computer can reach the server. For a receiver elsewhere, start it with ",
          h("code", "lodewave serve --host 0.0.0.0"),
          ".",
        ],
        "warn",
      ),
    receivers.map(section),
  ]);
}

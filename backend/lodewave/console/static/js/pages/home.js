import { get, me } from "../api.js";
import { navigate } from "../router.js";

export default async function ({ signal }) {
  const [devices, sites] = await Promise.all([get("/devices", {}, signal), get("/sites", {}, signal)]);
  navigate(me.isAdmin && !devices.length && !sites.length ? "/start" : "/live", { replace: true });
}

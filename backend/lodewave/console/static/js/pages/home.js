import { get, me } from "../api.js";
import { navigate } from "../router.js";

export default async function ({ signal }) {
  const [devices, sites] = await Promise.all([get("/devices", {}, signal), get("/sites", {}, signal)]);
  const anythingLive = sites.length || devices.some(({ kind }) => kind !== "files");
  navigate(me.isAdmin && !anythingLive ? "/start" : "/live", { replace: true });
}

// Keeps a view up to date: snapshots say how things stand, and events fill the time between.
import { apiUrl } from "../../api.js";

const POLL_MS = 1000;
const POLL_WHILE_STREAMING_MS = 5000;
const ANSWER_WITHIN_MS = 8000;
const TWO_HEARTBEATS_MS = 12000;

/** Not EventSource, which hides the heartbeats that tell a quiet stream from a dead one. */
async function readEvents(query, stop, onEvent) {
  let watchdog;
  const heard = () => {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => stop.abort(), TWO_HEARTBEATS_MS);
  };
  try {
    heard();
    const reply = await fetch(apiUrl("/events", query), { signal: stop.signal });
    const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = "", chunk; !(chunk = await reader.read()).done; ) {
      heard();
      const lines = (rest + chunk.value).split("\n");
      rest = lines.pop();
      for (const line of lines) if (line.startsWith("data: ")) onEvent(JSON.parse(line.slice(6)));
    }
  } finally {
    clearTimeout(watchdog);
  }
}

/**
 * Calls `refresh(signal)` again and again, and `onEvent` for the events that match `query`, if there is one.
 * `onState` gets the error of the last refresh, or null. The function returned refreshes at once.
 *
 * A browser allows six connections to a server, so only the tab last looked at holds a stream. Other tabs
 * in view poll instead, and hidden ones rest.
 */
export function follow({ signal, query, refresh, onEvent, onState }) {
  const tabs = new BroadcastChannel("lodewave live stream");
  let stream, timer, streaming = false, claimedAt = 0, refreshing = false, again = false;

  async function poll() {
    clearTimeout(timer);
    if (signal.aborted || document.hidden) return;
    if (refreshing) return void (again = true);
    [refreshing, again] = [true, false];
    let failure = null;
    try {
      await refresh(AbortSignal.any([signal, AbortSignal.timeout(ANSWER_WITHIN_MS)]));
    } catch (error) {
      failure = error;
    }
    refreshing = false;
    if (signal.aborted) return;
    onState(failure);
    if (failure) stream?.abort();
    else if (claimedAt && !stream && !document.hidden) listen();
    timer = setTimeout(poll, again && !failure ? 0 : streaming ? POLL_WHILE_STREAMING_MS : POLL_MS);
  }

  async function listen() {
    stream = new AbortController();
    // However it ends, the next refresh tells whether the server is there, and opens another.
    await readEvents(query, stream, (event) => {
      if (event.kind === "ready" || event.kind === "missed") {
        streaming = true;
        poll();
      } else if (event.device_id) {
        onEvent(event);
      }
    }).catch(() => {});
    [stream, streaming] = [null, false];
    clearTimeout(timer);
    timer = setTimeout(poll, POLL_MS);
  }

  function release() {
    claimedAt = 0;
    stream?.abort();
  }

  function claim() {
    if (document.hidden) return release();
    if (query) tabs.postMessage((claimedAt = Date.now() + Math.random()));
    poll();
  }

  tabs.onmessage = ({ data }) => data > claimedAt && release();
  document.addEventListener("visibilitychange", claim, { signal });
  addEventListener("focus", claim, { signal });
  signal.addEventListener("abort", () => {
    release();
    tabs.close();
  });
  claim();
  return poll;
}

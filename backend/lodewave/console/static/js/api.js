// The public API, with the console's cookie.

export class ApiError extends Error {
  /** `status` is 0 when the server did not answer. */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** What GET /me says, and `isAdmin`. main.js fills it before any page runs. */
export const me = {};

/** A query string, or nothing, without the empty values. */
export function queryOf(values = {}) {
  const pairs = Object.entries(values).flatMap(([name, value]) => [value].flat().map((one) => [name, one]));
  const given = pairs.filter(([, value]) => value != null && value !== "");
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

export const apiUrl = (path, query) => `/api/v1${path}${queryOf(query)}`;

const unreachable = () => new ApiError("the server does not answer; check that it is running", 0);

function answer(status, text) {
  // The server answers a console address with the sign-in form, which then comes back here.
  if (status === 401) location.reload();
  let body = null;
  try {
    body = JSON.parse(text);
  } catch {
    // No content, or a proxy's own page.
  }
  if (status >= 400) throw new ApiError(body?.detail ?? `the server answered ${status}`, status);
  return body;
}

async function request(method, path, body, { query, signal } = {}) {
  const headers = { "Content-Type": "application/json", "X-CSRF-Token": me.csrf_token ?? "" };
  let reply, text;
  try {
    reply = await fetch(apiUrl(path, query), { method, headers, signal, body: JSON.stringify(body) });
    text = await reply.text();
  } catch (error) {
    throw error.name === "AbortError" ? error : unreachable();
  }
  return answer(reply.status, text);
}

export const get = (path, query, signal) => request("GET", path, undefined, { query, signal });
export const post = (path, body, query) => request("POST", path, body, { query });
export const put = (path, body, query) => request("PUT", path, body, { query });
export const patch = (path, body, query) => request("PATCH", path, body, { query });
export const remove = (path, query) => request("DELETE", path, undefined, { query });

/** Every page of a paged list. */
export async function getAll(path, query, signal) {
  let items = [];
  for (let cursor; cursor !== null; ) {
    const page = await get(path, { ...query, cursor }, signal);
    items = items.concat(page.items);
    cursor = page.next_cursor;
  }
  return items;
}

/** Sends a file as the body. `onProgress` gets the share sent, which fetch cannot tell. */
export async function upload(method, path, file, { query, type, onProgress } = {}) {
  const sending = new XMLHttpRequest();
  await new Promise((resolve, reject) => {
    sending.open(method, apiUrl(path, query));
    sending.setRequestHeader("X-CSRF-Token", me.csrf_token ?? "");
    sending.setRequestHeader("Content-Type", type ?? "application/octet-stream");
    sending.upload.onprogress = (event) => onProgress?.(event.loaded / event.total);
    sending.onload = resolve;
    sending.onerror = () => reject(unreachable());
    sending.send(file);
  });
  return answer(sending.status, sending.responseText);
}

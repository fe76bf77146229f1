// The only module that talks to the service. Addresses are relative, so a proxy may add a prefix.
import { storedKey } from "app/key.js";

/** A refusal from the service (RFC 9457), or status 0 where it could not be reached. */
export class ApiError extends Error {
  constructor(status, problem) {
    super(problem.detail ?? problem.title ?? `The service answered with status ${status}.`);
    this.status = status;
    this.errors = problem.errors ?? [];
    this.requestId = problem.request_id;
  }

  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** A template tag for paths that keeps each value inside its own segment. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

export function withQuery(address, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  return given.length ? `${address}?${new URLSearchParams(given)}` : address;
}

/** An address lies under `v1/`, unless it starts with a slash. */
async function request(method, address, { body, headers = {}, key = storedKey() } = {}) {
  const authorization = key ? { Authorization: `Bearer ${key}` } : {};
  const response = await fetch(address.startsWith("/") ? `.${address}` : `v1/${address}`, {
    method,
    body,
    headers: { ...headers, ...authorization },
  }).catch(() => {
    throw new ApiError(0, { detail: "The service cannot be reached. Check that it is running." });
  });
  if (!response.ok) throw new ApiError(response.status, await response.json().catch(() => ({})));
  return response;
}

export const get = async (address, options) => (await request("GET", address, options)).json();

export const remove = (address) => request("DELETE", address);

/** With `version`, the service refuses (412) unless the scenario is still at that version. */
async function send(method, address, document, version) {
  const headers = {
    ...(document && { "Content-Type": "application/json" }),
    ...(version && { "If-Match": `"${version}"` }),
  };
  return (await request(method, address, { body: JSON.stringify(document), headers })).json();
}

export const [post, put, patch] = ["POST", "PUT", "PATCH"].map((method) => send.bind(null, method));

export async function upload(address, parts) {
  const body = new FormData();
  for (const [name, part] of Object.entries(parts)) if (part) body.append(name, part);
  return (await request("POST", address, { body })).json();
}

/** Saves a file. A plain link would not carry the key. */
export async function download(address) {
  const response = await request("GET", address);
  const link = document.createElement("a");
  link.download = /filename="([^"]+)"/.exec(response.headers.get("Content-Disposition"))?.[1] ?? "laycan";
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// What stands in for content, or beside it: waiting, nothing to show, warnings and errors.
import { html } from "app/html.js";

export const Loading = () => html`<p class="loading" role="status">Loading…</p>`;

export const Empty = ({ title, children }) =>
  html`<div class="empty"><strong>${title}</strong><p>${children}</p></div>`;

export const Notice = ({ tone = "info", title, children }) => html`
  <div class="notice ${tone}" role=${tone === "danger" ? "alert" : "status"}>
    <strong>${title}</strong>
    <div>${children}</div>
  </div>`;

export const Badge = ({ tone = "plain", children }) => html`<span class="badge ${tone}">${children}</span>`;

/** An error, with the place of each fault: a field's path, or a sheet, row and column. */
export function Problem({ title = "That did not work", error }) {
  if (!error) return null;
  const faults = error.errors ?? [];
  return html`
    <${Notice} tone="danger" title=${title}>
      ${faults.length === 0 && error.message}
      ${faults.length > 0 && html`
        <ul class="faults" tabindex="0" aria-label="Faults">
          ${faults.map(({ path, message }) => html`<li>${path && html`<b>${path}</b>`} <span>${message}</span></li>`)}
        </ul>`}
      ${error.status >= 500 && error.requestId && html`<p>Request ${error.requestId}</p>`}
    <//>`;
}

/** Draws `children(data)` once a resource has come. */
export function Loaded({ resource, children }) {
  if (resource.data) return children(resource.data);
  return resource.error
    ? html`<${Problem} title="This could not be loaded" error=${resource.error} />`
    : html`<${Loading} />`;
}

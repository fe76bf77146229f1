import { useEffect } from "preact/hooks";
import { html } from "app/html.js";

export function PageHeader({ title, trail, badges, summary, children }) {
  useEffect(() => {
    document.title = `${title} · Laycan`;
  }, [title]);
  return html`
    <header class="page-header">
      <div>
        <div class="page-title">
          ${trail && html`<a href=${trail.href}>${trail.title}</a>`}
          <h1>${title}</h1>
          ${badges}
        </div>
        ${summary && html`<p class="quiet">${summary}</p>`}
      </div>
      <div class="actions">${children}</div>
    </header>`;
}

export const Card = ({ title, note, actions, children }) => html`
  <section class="card" aria-label=${title}>
    <header>
      <h2>${title}</h2>
      ${note && html`<span class="quiet">${note}</span>`}
      ${actions && html`<div class="actions">${actions}</div>`}
    </header>
    ${children}
  </section>`;

/** `tabs` are `{id, title, count?, tone?}`. They are links, so each has an address. */
export const Tabs = ({ tabs, current, href, children }) => html`
  <div class="tabs">
    <nav aria-label="Views">
      ${tabs.map(({ id, title, count, tone = "plain" }) => html`
        <a key=${id} href=${href(id)} aria-current=${id === current && "page"}>
          ${title} ${count > 0 && html`<span class="badge ${tone}">${count}</span>`}
        </a>`)}
    </nav>
    ${children}
  </div>`;

/** `figures` are `{title, value, unit?, note?, tone?}`; false ones are left out. */
export const Figures = ({ figures }) => html`
  <dl class="figures">
    ${figures.filter(Boolean).map(({ title, value, unit, note, tone }) => html`
      <div key=${title}>
        <dt>${title}</dt>
        <dd class="figure ${tone ?? ""}"><data>${value}</data> <small>${unit}</small></dd>
        <dd class="quiet">${note}</dd>
      </div>`)}
  </dl>`;

/** `entries` maps a swatch's class to its meaning. */
export const Legend = ({ entries }) => html`
  <ul class="legend">
    ${Object.entries(entries).map(([kind, title]) => title && html`<li><i class="swatch ${kind}" />${title}</li>`)}
  </ul>`;

import { useState } from "preact/hooks";
import { withQuery } from "app/api.js";
import { html } from "app/html.js";
import { useResource } from "app/requests.js";
import { Loaded } from "app/ui/notices.js";

const PAGE_SIZE = 25;

/** One page at a time of a list that the service gives newest first. Draws `children(items, reload)`. */
export function Paged({ address, query, everyMs, empty, children }) {
  const [cursors, setCursors] = useState([]);
  const page = useResource(withQuery(address, { ...query, limit: PAGE_SIZE, cursor: cursors.at(-1) }), {
    everyMs,
  });
  return html`
    <${Loaded} resource=${page}>
      ${({ items, next_cursor: next }) => html`
        ${items.length ? children(items, page.reload) : empty}
        ${(next || cursors.length > 0) && html`
          <footer class="actions">
            <button disabled=${!cursors.length} onClick=${() => setCursors(cursors.slice(0, -1))}>Newer</button>
            <button disabled=${!next} onClick=${() => setCursors([...cursors, next])}>Older</button>
          </footer>`}`}
    <//>`;
}

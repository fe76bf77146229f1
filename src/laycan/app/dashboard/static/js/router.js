// What is on show lives in the address's fragment, so every view can be reloaded, bookmarked and shared.
import { useEffect, useState } from "preact/hooks";
import { withQuery } from "app/api.js";

export const link = (segments, query) => withQuery(`#/${segments.map(encodeURIComponent).join("/")}`, query);

/** With `replace`, Back does not lead to the address that is left. */
export function go(segments, query, { replace } = {}) {
  location[replace ? "replace" : "assign"](link(segments, query));
}

function decoded(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

function currentRoute() {
  const [address, query] = location.hash.slice(1).split("?");
  return {
    segments: address.split("/").filter(Boolean).map(decoded),
    query: Object.fromEntries(new URLSearchParams(query)),
  };
}

/** Changes some of the query and keeps the rest. */
export function setQuery(changes, options) {
  const { segments, query } = currentRoute();
  go(segments, { ...query, ...changes }, options);
}

export function useRoute() {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = () => setRoute(currentRoute());
    addEventListener("hashchange", update);
    update();
    return () => removeEventListener("hashchange", update);
  }, []);
  return route;
}

/**
 * A tooltip's content; `facts` maps a label to its value, and false values are left out.
 * ECharts and Leaflet both parse a string as HTML, so they are only ever handed elements.
 */
export function tooltip(title, facts = {}) {
  const rows = Object.entries(facts).filter(([, value]) => value);
  const list = element(
    "dl",
    ...rows.flatMap(([label, value]) => [element("dt", label), element("dd", value)]),
  );
  const box = element("div", element("strong", title), list);
  box.className = "tip";
  return box;
}

export function element(tag, ...content) {
  const node = document.createElement(tag);
  node.append(...content);
  return node;
}

// Ports by name: the scenario's own first, then the service's list of the world's.
import { useEffect, useId, useState } from "preact/hooks";
import { get, withQuery } from "app/api.js";
import { Unreadable } from "app/edit/typed.js";
import { html } from "app/html.js";
import { Field } from "app/ui/controls.js";

const TYPING_PAUSE_MS = 150;
const FEWEST_LETTERS = 2;
const MOST_SUGGESTED = 4;
const { compare } = new Intl.Collator("en", { sensitivity: "base" });

export const portLabel = ({ id, name }) => (name && name !== id ? `${name} (${id})` : id);

const isCalled = (port, text) =>
  [portLabel(port), port.id, port.name ?? port.id.split(",")[0], port.locode].some(
    (name) => name && compare(name, text) === 0,
  );

async function worldPorts(text) {
  const q = /\((\w{5})\)$/.exec(text)?.[1] ?? text.split(",")[0].slice(0, 100);
  const { items } = await get(withQuery("ports", { q }));
  // A port with no code goes into the scenario by its position.
  return items.map(({ locode, name, country, description, lat, lon }) => ({
    ...(locode ? { id: locode, name } : { id: [name, country].filter(Boolean).join(", "), lat, lon }),
    description,
  }));
}

/** The port that `text` names: one of the catalogue's, or else a new one for the scenario. */
export async function findPort(text, catalogue) {
  const own = [...catalogue.ports.values()];
  const exact = own.find((port) => portLabel(port) === text) ?? catalogue.ports.get(text);
  if (exact) return exact;
  const name = text.trim();
  let near = own.filter((port) => isCalled(port, name));
  let found = near;
  if (found.length === 0) {
    near = await worldPorts(name);
    const called = near.filter((port) => isCalled(port, name));
    const used = own.filter((port) => called.some(({ id }) => id === (port.locode ?? port.id)));
    found = used.length ? used : called.map(({ description, ...port }) => port);
  }
  if (found.length === 1) return found[0];
  const some = (found.length ? found : near).slice(0, MOST_SUGGESTED).map(portLabel).join(" or ");
  if (found.length) throw new Unreadable(`Several ports are called “${name}”; write ${some}`);
  throw new Unreadable(`No port is called “${name}”; ${some ? `try ${some}` : "add it under Ports"}`);
}

export function PortField({ catalogue, onInput, ...field }) {
  const list = useId();
  const [typed, setTyped] = useState(null);
  const [found, setFound] = useState([]);
  useEffect(() => {
    if (!(typed?.length >= FEWEST_LETTERS)) return;
    let wanted = true;
    // Without suggestions the field still works, and saving tells what is wrong.
    const suggest = () =>
      worldPorts(typed).then(
        (ports) => wanted && setFound(ports),
        () => {},
      );
    const timer = setTimeout(suggest, TYPING_PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [typed]);
  function type(event) {
    setTyped(event.target.value.trim());
    onInput?.(event);
  }
  const ports = typed == null ? [] : [...catalogue.ports.values(), ...found];
  const options = new Map(ports.map((port) => [portLabel(port), port.description]));
  return html`
    <${Field} ...${field} list=${list} placeholder="Name or UN/LOCODE" onInput=${type}
      onFocus=${() => setTyped(typed ?? "")}>
      <datalist id=${list}>
        ${[...options].map(([label, description]) => html`<option value=${label}>${description}</option>`)}
      </datalist>
    <//>`;
}

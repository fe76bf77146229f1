// Moving a cargo without a mouse, and the tray of cargoes that the plan leaves.
import { useState } from "preact/hooks";
import { dotted, period } from "app/format.js";
import { html } from "app/html.js";
import { operationsOf } from "app/plan/timeline.js";
import { Dialog, Field, Form } from "app/ui/controls.js";

const MOST_IN_TRAY = 40;

/** The cargoes that can still be moved, each with its vessel, or null where it is not carried. */
export function movableCargoes(plan, catalogue) {
  const asOf = plan.as_of ? Date.parse(plan.as_of) : -Infinity;
  const loaded = plan.routes.flatMap((route) =>
    operationsOf(route)
      .filter(({ action, start }) => action === "load" && Date.parse(start) >= asOf)
      .map(({ cargo }) => [cargo, route.vessel]),
  );
  const vessels = new Map([...loaded, ...plan.unserved.map(({ cargo }) => [cargo, null])]);
  return new Map(
    [...catalogue.cargoes.keys()].filter((id) => vessels.has(id)).map((id) => [id, vessels.get(id)]),
  );
}

export const moveTo = (cargo, vessel) => (vessel ? { cargo, vessel } : { cargo, carry: false });

export function moveInWords({ cargo, vessel, carry }, catalogue) {
  const place = vessel ? `on ${catalogue.vesselName(vessel)}` : carry ? "carried" : "left out";
  return `${catalogue.cargoName(cargo)} ${place}`;
}

/** Offers `cargoes`. `vessel` is where one was dropped, if it was. */
export function MoveDialog({
  cargoes: ids,
  first = ids[0],
  vessel: dropped,
  movable,
  catalogue,
  onMove,
  onClose,
}) {
  const [cargo, setCargo] = useState(first);
  const now = movable.get(cargo);
  const cargoes = ids.map((id) => [
    id,
    dotted(catalogue.cargoName(id), catalogue.trade(catalogue.cargoes.get(id))),
  ]);
  const vessels = [...catalogue.vessels.keys()].filter((id) => id !== now && (!dropped || id === dropped));
  const places = [
    [{ carry: !now }, now ? "Out of the plan" : "Whichever vessel is best"],
    ...vessels.map((vessel) => [{ vessel }, catalogue.vesselName(vessel)]),
  ]
    .slice(dropped ? 1 : 0)
    .map(([place, title]) => [JSON.stringify(place), title]);
  return html`
    <${Dialog} title="What if this cargo moved?" onClose=${onClose}>
      ${(close) => html`
        <${Form} submit="Try it" onSubmit=${({ place }) => [close(), onMove({ cargo, ...JSON.parse(place) })]}>
          <div class="fields">
            <${Field} label="Cargo" choices=${cargoes} value=${cargo} onChange=${(event) => setCargo(event.target.value)}
              hint=${now ? `Now on ${catalogue.vesselName(now)}` : "Now not carried"} />
            <${Field} key=${cargo} label="Move to" name="place" choices=${places} />
          </div>
        <//>`}
    <//>`;
}

export function Tray({ movable, catalogue, onPress, onChoose }) {
  const left = [...movable].filter(([, vessel]) => !vessel).map(([id]) => catalogue.cargoes.get(id));
  const about = (cargo) =>
    dotted(catalogue.quantity(cargo.quantity), catalogue.trade(cargo), period(catalogue.laycan(cargo)));
  return html`
    <div class="tray" data-vessel="" role="group" aria-label="Cargoes not carried">
      ${left.slice(0, MOST_IN_TRAY).map((cargo) => html`
        <button key=${cargo.id} title=${about(cargo)} onPointerDown=${(event) => onPress([cargo.id], event)}
          onClick=${() => onChoose(cargo.id)}>${catalogue.cargoName(cargo.id)}</button>`)}
      <span class="quiet">
        ${left.length > MOST_IN_TRAY && `${left.length - MOST_IN_TRAY} more under What if. `}
        Drag a cargo to a vessel, or here to leave it out
      </span>
    </div>`;
}

// The Gantt chart's first column. It is one tab stop however large the fleet: arrow keys move within it.
import { amount, whole } from "app/format.js";
import { html } from "app/html.js";
import { capacityOf } from "app/plan/catalogue.js";
import { headlineTce } from "app/plan/results.js";

function moveFocus(event) {
  const buttons = [...event.currentTarget.querySelectorAll("button")];
  const here = buttons.indexOf(event.target);
  const next =
    buttons[{ ArrowUp: here - 1, ArrowDown: here + 1, Home: 0, End: buttons.length - 1 }[event.key]];
  if (!next) return;
  event.preventDefault();
  next.focus();
}

export function RowNames({ rows, selected, earns, catalogue, onToggle }) {
  const tabStop = rows.find(({ vessel }) => vessel === selected) ?? rows[0];
  return html`
    <div role="toolbar" aria-orientation="vertical" aria-label="Vessels" onKeyDown=${moveFocus}>
      ${rows.map((row) => html`
        <${RowName} key=${row.vessel} ...${{ row, selected, earns, catalogue }}
          tabindex=${row === tabStop ? 0 : -1} onClick=${() => onToggle(row)} />`)}
    </div>`;
}

function RowName({ row: { vessel, title, performance, marks }, selected, earns, catalogue, ...button }) {
  if (!vessel)
    return html`<div class="gantt-name quiet" data-vessel=""><span>${title}</span><span>${marks.length}</span></div>`;
  const utilisation = `${whole(performance.utilisation_percent)}%`;
  const capacity = catalogue.quantity(capacityOf(catalogue.vessels.get(vessel)));
  return html`
    <button class="gantt-name" data-vessel=${vessel} aria-pressed=${vessel === selected} title=${title} ...${button}>
      <strong>${title}</strong>
      <span>${earns ? amount(headlineTce(performance)) : utilisation}</span>
      <small>${capacity}</small>
      <small>${earns && `${utilisation} used`}</small>
    </button>`;
}

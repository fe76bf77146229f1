// A job's result: the headline figures, and a tab for each way of looking at it.
import { counted } from "app/format.js";
import { html } from "app/html.js";
import { RouteMap } from "app/map/route-map.js";
import { isActive, plansOf } from "app/plan/results.js";
import { Assessment } from "app/result/assessment.js";
import { Cargoes } from "app/result/cargoes.js";
import { Changes } from "app/result/changes.js";
import { Comparison } from "app/result/comparison.js";
import { Compartments, routesWithCompartments } from "app/result/compartments.js";
import { Headline } from "app/result/headline.js";
import { Overview } from "app/result/overview.js";
import { Performance } from "app/result/performance.js";
import { Stock } from "app/result/stock.js";
import { Violations } from "app/result/violations.js";
import { VoyageEstimate, Voyages } from "app/result/voyages.js";
import { link, setQuery } from "app/router.js";
import { Tabs } from "app/ui/layout.js";
import { Notice } from "app/ui/notices.js";

function planTabs(job, plan, catalogue) {
  const violations = plan.violations.length + (plan.past_violations?.length ?? 0);
  return [
    { id: "overview", title: "Overview", View: Overview },
    { id: "vessels", title: "Vessels", View: Performance },
    plan.routes.some(({ voyages }) => voyages?.length) && { id: "voyages", title: "Voyages", View: Voyages },
    catalogue.cargoes.size > 0 && { id: "cargoes", title: "Cargoes", View: Cargoes },
    plan.inventory.length > 0 && { id: "stock", title: "Stock", View: Stock },
    routesWithCompartments(plan, catalogue).length > 0 && {
      id: "compartments",
      title: "Compartments",
      View: Compartments,
    },
    { id: "map", title: "Map", View: RouteMap },
    job.baseline_job_id && { id: "changes", title: "Changes", View: Changes, ownFigures: true },
    violations > 0 && {
      id: "violations",
      title: "Violations",
      View: Violations,
      count: violations,
      tone: "danger",
    },
  ];
}

/** `job` is the page's own, whose id is `pageId`, or a trial laid over it. */
export function Result({ job, pageId, result, catalogue, tab, query, onMove }) {
  const plans = plansOf(job.kind, result);
  const { id: arm, plan, liftings } = plans.find(({ id }) => id === query.arm) ?? plans[0] ?? {};
  const tabs = [
    job.kind === "comparison" && {
      id: "comparison",
      title: "VMI against COA",
      View: Comparison,
      allPlans: true,
    },
    job.kind === "assessment" && {
      id: "assessment",
      title: "Assessment",
      View: Assessment,
      ownFigures: true,
    },
    ...(plan ? planTabs(job, plan, catalogue) : []),
  ].filter(Boolean);
  const current = tabs.find(({ id }) => id === tab) ?? tabs[0];
  const href = (id, changes) => link(["jobs", pageId, id], { ...query, ...changes });
  const vessel = catalogue.vessels.has(query.vessel) ? query.vessel : null;
  return html`
    <${Tabs} tabs=${tabs} current=${current.id} href=${href}>
      ${plans.length > 1 && !current.allPlans && html`<${ArmPicker} plans=${plans} current=${arm} />`}
    <//>
    ${plan?.feasible === false && !job.trial && html`<${Infeasible} job=${job} plan=${plan} href=${href("violations")} />`}
    ${!current.allPlans && !current.ownFigures && html`<${Headline} plan=${plan} catalogue=${catalogue} />`}
    ${current.id === "overview" && plan.notes?.length > 0 && html`<${Notes} notes=${plan.notes} />`}
    <div class="view ${current.id}">
      <${current.View} ...${{ job, result, plan, liftings, catalogue, vessel, href, onMove }} />
    </div>
    ${plan && html`<${VoyageEstimate} plan=${plan} catalogue=${catalogue} vessel=${query.of} number=${query.voyage} />`}`;
}

const NOTES_UNFOLDED = 2;

function Notes({ notes }) {
  const listed = (some) => some.map((note) => html`<p>${note}</p>`);
  const rest = notes.slice(NOTES_UNFOLDED);
  return html`
    <${Notice} title="Notes on this scenario">
      ${listed(notes.slice(0, NOTES_UNFOLDED))}
      ${rest.length > 0 && html`<details><summary>${rest.length} more</summary>${listed(rest)}</details>`}
    <//>`;
}

const ArmPicker = ({ plans, current }) => html`
  <div class="joined" role="group" aria-label="Plan shown">
    ${plans.map(({ id, title }) => html`
      <button aria-pressed=${id === current} onClick=${() => setQuery({ arm: id })}>${title}</button>`)}
  </div>`;

const Infeasible = ({ job, plan, href }) => html`
  <${Notice} tone="danger" title=${isActive(job) ? "No feasible plan yet" : "No feasible plan was found"}>
    This is the least bad one, and it cannot be sailed as it stands. ${plan.violations[0]?.message}${" "}
    <a href=${href}>See ${counted(plan.violations.length, "violation")}</a>
  <//>`;

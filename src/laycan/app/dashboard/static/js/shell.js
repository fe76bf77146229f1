// The frame around every page: navigation, the key, and the health of the service.
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { ServiceStatus } from "app/access.js";
import { counted, dotted } from "app/format.js";
import { html } from "app/html.js";
import { forgetKey, storedKey } from "app/key.js";
import { JobPage } from "app/pages/job.js";
import { JobsPage } from "app/pages/jobs.js";
import { ScenarioPage } from "app/pages/scenario.js";
import { ScenariosPage } from "app/pages/scenarios.js";
import { SchedulesPage } from "app/pages/schedules.js";
import { SignInPage } from "app/pages/sign-in.js";
import { useResource } from "app/requests.js";
import { link, useRoute } from "app/router.js";
import { Empty, Loading, Notice, Problem } from "app/ui/notices.js";

const STATUS_EVERY_MS = 5000;
const SECTIONS = [
  { id: "scenarios", title: "Scenarios", List: ScenariosPage, Item: ScenarioPage },
  { id: "jobs", title: "Jobs", List: JobsPage, Item: JobPage },
  { id: "schedules", title: "Schedules", List: SchedulesPage },
];

export function Shell() {
  const { segments, query } = useRoute();
  const [section = "scenarios", id, tab] = segments;
  const status = useResource("status", { everyMs: STATUS_EVERY_MS });
  const lockedOut = status.error?.status === 401;
  const main = useRef(null);
  const page = `${section}/${id}`;
  useEffect(() => {
    main.current.focus();
    scrollTo(0, 0);
  }, [page]);
  return html`
    <button class="skip" onClick=${() => main.current.focus()}>Skip to content</button>
    <${TopBar} section=${section} status=${status.error ? null : status.data} onSignOut=${status.reload} />
    <main ref=${main} tabindex="-1">
      ${lockedOut && html`<${SignInPage} onSignIn=${status.reload} />`}
      ${!lockedOut && html`<${Health} ...${status} />`}
      ${!lockedOut && status.data && html`
        <${ServiceStatus.Provider} value=${status.data}>
          <${Page} key=${page} section=${section} id=${id} tab=${tab} query=${query} />
        <//>`}
    </main>`;
}

function Page({ section, ...route }) {
  const [fault] = useErrorBoundary((error) => console.error(error));
  if (fault) return html`<${Problem} title="This page could not be drawn" error=${fault} />`;
  const View = SECTIONS.find(({ id }) => id === section)?.[route.id ? "Item" : "List"];
  if (View) return html`<${View} ...${route} />`;
  return html`<${Empty} title="There is no such page"><a href=${link([])}>Go to the scenarios</a><//>`;
}

function TopBar({ section, status, onSignOut }) {
  function signOut() {
    forgetKey();
    onSignOut();
  }
  return html`
    <header class="top-bar">
      <a class="brand" href=${link([])}><img src="static/icon.svg" alt="" width="26" height="26" />Laycan</a>
      <nav aria-label="Main">
        ${SECTIONS.map(({ id, title }) => html`
          <a href=${link([id])} aria-current=${id === section && "page"}>${title}</a>`)}
        <a href="docs">API</a>
      </nav>
      ${status && html`
        <span class="workers" data-alive=${String(status.workers_alive > 0)}>
          ${dotted(
            counted(status.workers_alive, "worker"),
            status.jobs_running > 0 && `${status.jobs_running} running`,
            status.jobs_queued > 0 && `${status.jobs_queued} queued`,
          )}
        </span>`}
      ${status?.scope === "read" && html`<span>Read-only key</span>`}
      ${status && storedKey() && html`<button onClick=${signOut}>Sign out</button>`}
    </header>`;
}

function Health({ data, error }) {
  if (error) return html`<${Problem} title="The service is not answering; trying again" error=${error} />`;
  if (!data) return html`<${Loading} />`;
  return (
    data.workers_alive === 0 &&
    html`
      <${Notice} tone="warning" title="No worker is alive">
        Jobs are kept, and wait in the queue until one starts.
        Whoever runs this service can start one with <code>laycan worker</code>.
      <//>`
  );
}

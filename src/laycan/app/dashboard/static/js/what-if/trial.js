// A trial: the plan on show with some cargoes moved and the rest replanned, until it is kept or discarded.
import { useEffect, useRef } from "preact/hooks";
import { get, path, post, remove } from "app/api.js";
import { amount, signed } from "app/format.js";
import { html } from "app/html.js";
import { useFollowedJob } from "app/pages/follow-job.js";
import { isActive } from "app/plan/results.js";
import { useAction } from "app/requests.js";
import { go, setQuery } from "app/router.js";
import { WriteButton } from "app/ui/controls.js";
import { Problem } from "app/ui/notices.js";
import { toneOf } from "app/ui/table.js";
import { moveInWords } from "app/what-if/moves.js";

/** Someone who was sent its link may have kept or deleted it meanwhile. */
async function removeTrial(id) {
  const job = await get(path`jobs/${id}`).catch(() => null);
  if (job?.trial) await remove(path`jobs/${id}`);
}

/**
 * `page` is the followed job of the page, and `trialId` a trial laid over it; a trial's own page has none.
 * Gives the `trial` being followed, the job and result to be `shown`, and `tryMove(move)`.
 */
export function useTrial(page, trialId) {
  const followed = useFollowedJob(trialId);
  const action = useAction();
  const trial = trialId ? followed : page.job?.trial ? page : null;
  // The last answer stays on show while the next is worked out, and only then is it deleted.
  const answered = useRef(null);
  const superseded = useRef([]);
  if (!trialId) answered.current = null;
  else if (followed.result && !isActive(followed.job)) answered.current = followed;
  useEffect(() => {
    const ids = superseded.current;
    superseded.current = ids.filter((id) => id === answered.current?.id);
    ids.filter((id) => id !== answered.current?.id).forEach(removeTrial);
  }, [answered.current]);

  /** Tries the moves so far again, with `added` in place of any of `cargo`. */
  async function start(cargo, ...added) {
    const { what_if: earlier = [] } = trialId ? await get(path`jobs/${trialId}`) : {};
    const { id } = await post("jobs", {
      baseline_job_id: page.job.id,
      scenario_version: page.job.scenario_version,
      what_if: [...earlier.filter((move) => move.cargo !== cargo), ...added],
    });
    if (trialId) superseded.current.push(trialId);
    setQuery({ trial: id }, { replace: Boolean(trialId) });
  }
  async function keep() {
    const { id } = await post(path`jobs/${trial.job.id}/keep`);
    if (trialId) go(["jobs", id], {}, { replace: true });
    else location.reload();
  }
  async function discard() {
    await removeTrial(trialId ?? page.job.id);
    if (trialId) setQuery({ trial: null }, { replace: true });
    else go(["jobs"]);
  }
  return {
    trial,
    action,
    shown: answered.current ?? page,
    tryMove: (move) => action.run(() => start(move.cargo, move)),
    undo: trialId && ((move) => action.run(() => start(move.cargo))),
    keep: () => action.run(keep),
    discard: () => action.run(discard),
  };
}

function Answer({ job, result, catalogue }) {
  if (!job || isActive(job)) return html`<strong>Replanning the rest…</strong>`;
  if (!result)
    return html`<strong class="loss">${job.error?.message ?? "It was stopped with no plan."}</strong>`;
  if (!result.feasible)
    return html`<strong class="loss">No feasible plan was found.</strong> ${result.violations[0]?.message}`;
  const { profit_change: change, cargoes_dropped: dropped } = result.changes;
  const asked = new Set(job.what_if.map(({ cargo }) => cargo));
  const displaced = dropped
    .filter(({ cargo }) => !asked.has(cargo))
    .map(({ cargo }) => catalogue.cargoName(cargo));
  return html`
    <span class="figure ${toneOf(change)}"><data>${signed(change)}</data> <small>${catalogue.currency}</small></span>
    <span> Profit becomes ${amount(result.profit)}${displaced.length > 0 && `, and it drops ${displaced.join(", ")}`}</span>`;
}

export function TrialBar({ trial, action, undo, keep, discard, catalogue }) {
  const error = action.error ?? trial?.error;
  if (!trial && !error && !action.busy) return null;
  const moves = trial?.job?.what_if ?? [];
  const canKeep = trial?.result?.feasible && !isActive(trial.job) && trial.job.trial;
  return html`
    <section class="trial" aria-label="Trial">
      <div role="status">
        <p class="quiet">
          What if:${moves.map((move) => html`
            ${" "}<span class="move">
              ${moveInWords(move, catalogue)}
              ${undo && moves.length > 1 && html`
                <button class="link" aria-label="Undo ${moveInWords(move, catalogue)}" onClick=${() => undo(move)}>×</button>`}
            </span>`)}
        </p>
        ${error && html`<${Problem} error=${error} />`}
        ${(trial?.job || !error) && html`<p><${Answer} ...${trial} catalogue=${catalogue} /></p>`}
      </div>
      <div class="actions">
        ${trial && html`
          ${canKeep && html`<${WriteButton} key="keep" class="primary" onClick=${keep}>Keep<//>`}
          <${WriteButton} key="discard" onClick=${discard}>Discard<//>`}
        ${!trial && error && html`<button onClick=${() => action.run(() => {})}>Dismiss</button>`}
      </div>
    </section>`;
}

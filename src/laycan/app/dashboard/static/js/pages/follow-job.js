import { useEffect, useState } from "preact/hooks";
import { get, path } from "app/api.js";
import { isActive } from "app/plan/results.js";

const STATUS_EVERY_MS = 400;
// A trial is over in a second or so, and someone is waiting for it.
const TRIAL_EVERY_MS = 100;
const RESULT_EVERY_MS = 2500;
const RETRY_MS = 2000;

/** Follows a job to its end. Gives `{job, result, profits, error}`; `profits` holds [seconds, best profit] as seen. */
export function useFollowedJob(id) {
  const [state, setState] = useState({ profits: [] });
  useEffect(() => {
    let wanted = true;
    let timer;
    async function poll(last) {
      const next = await advance(id, last).catch((error) => ({ ...last, error }));
      if (!wanted) return;
      setState({ ...next, id });
      const goesOn = next.error ? next.error.mayPass : isActive(next.job);
      const pause = next.job?.trial ? TRIAL_EVERY_MS : STATUS_EVERY_MS;
      if (goesOn) timer = setTimeout(poll, next.error ? RETRY_MS : pause, next);
    }
    if (id) poll({ profits: [] });
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [id]);
  return state.id === id ? state : { profits: [] };
}

async function advance(id, last) {
  const job = await get(path`jobs/${id}`);
  const next = { ...last, job, error: null };
  if (job.status === "running" && job.best_profit != null) {
    next.watchedFrom ??= performance.now();
    next.profits = [...last.profits, [(performance.now() - next.watchedFrom) / 1000, job.best_profit]];
  }
  if (resultIsDue(job, last.fetched)) {
    next.result = await get(path`jobs/${id}/result`);
    next.fetched = { at: performance.now(), profit: job.best_profit };
  }
  return next;
}

/** A result is large, so while the search runs it is fetched seldom, and a plan only once it is better. */
function resultIsDue(job, fetched) {
  if (!job.has_result || (job.trial && isActive(job))) return false;
  if (!fetched || !isActive(job)) return true;
  const mayDiffer = job.kind !== "plan" || job.best_profit !== fetched.profit;
  return mayDiffer && performance.now() - fetched.at > RESULT_EVERY_MS;
}

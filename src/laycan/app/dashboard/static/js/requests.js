// Hooks that tie requests to a view's life.
import { useEffect, useState } from "preact/hooks";
import { get } from "app/api.js";

/**
 * GETs `address` (null: nothing), again whenever `revision` changes, and `everyMs` after each answer.
 * The last answer for the same address stays on show meanwhile.
 */
export function useResource(address, { everyMs, revision } = {}) {
  const [state, setState] = useState({});
  const [reloads, setReloads] = useState(0);
  useEffect(() => {
    let wanted = true;
    let timer;
    async function load() {
      const outcome = await get(address).then(
        (data) => ({ data, error: null }),
        (error) => ({ error }),
      );
      if (!wanted) return;
      setState((last) => ({ ...(last.address === address && last), address, ...outcome }));
      if (everyMs) timer = setTimeout(load, everyMs);
    }
    if (address) load();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [address, everyMs, revision, reloads]);
  return { ...(state.address === address && state), reload: () => setReloads((count) => count + 1) };
}

/** Runs one thing the user asked for at a time, and keeps its error. */
export function useAction() {
  const [state, setState] = useState({ busy: false, error: null });
  async function run(work) {
    if (state.busy) return;
    setState({ busy: true, error: null });
    try {
      await work();
      setState({ busy: false, error: null });
    } catch (error) {
      setState({ busy: false, error });
    }
  }
  return { ...state, run };
}

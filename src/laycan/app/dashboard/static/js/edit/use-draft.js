import { useState } from "preact/hooks";
import { atFields, draftOf, DraftReader } from "app/edit/draft.js";

/**
 * A new document that is part of a request. `fields` are for `DocumentFields`. `submit(prefix, send)` calls
 * `send(document, newPorts)`, and marks the fields that the service refuses under `prefix`.
 */
export function useDraft(shape, catalogue, defaults) {
  const [draft, setDraft] = useState(() => draftOf(shape, undefined, catalogue));
  const [faults, setFaults] = useState([]);
  async function submit(prefix, send) {
    const reader = new DraftReader(catalogue);
    setFaults([]);
    try {
      await send(await reader.read(shape, draft), reader.newPorts);
    } catch (refusal) {
      const error = atFields(refusal, prefix, shape);
      setFaults(error.faults ?? []);
      throw error;
    }
  }
  return {
    submit,
    fields: { field: shape, draft, onChange: setDraft, form: { catalogue, faults, defaults } },
  };
}

// The three kinds of result, and the plans inside each.

export const KINDS = { plan: "Plan", comparison: "Comparison", assessment: "Assessment" };

export function jobTitle(job) {
  if (job.trial) return "Trial";
  return job.kind === "plan" && job.baseline_job_id ? "Replan" : KINDS[job.kind];
}

/** What is proven of a plan, from its `solver` or its job. The gap is rounded up, so that it stays true. */
export function proofOf({ optimal, gap_percent: gap }) {
  if (optimal) return "Proven best";
  if (gap == null) return null;
  const perPercent = gap < 0.1 ? 100 : 10;
  return `Within ${Math.max(Math.ceil(gap * perPercent - 1e-9), 1) / perPercent}% of the best possible`;
}

/** Over its voyages. A plan stored by the first release has only the TCE up to `end`. */
export const headlineTce = (performance) =>
  performance.voyage_tce_per_day ?? (performance.utilisation_percent > 0 ? performance.tce_per_day : null);

export const isActive = (job) => job.status === "queued" || job.status === "running";

/** A comparison's arms, VMI first, each with an `id` for links and a `title`. */
export const armsOf = ({ vmi, like_for_like: held, coa }) => [
  { ...vmi, id: "vmi", title: "VMI" },
  ...(held ? [{ ...held, id: "like-for-like", title: "VMI like for like" }] : []),
  ...coa.map((arm) => ({
    ...arm,
    id: `${arm.option}-${arm.tolerance_percent}`,
    title: `${arm.option.toUpperCase()} ${arm.tolerance_percent}%`,
  })),
];

/** Every plan in a result, as `{id, title, plan}`. */
export function plansOf(kind, result) {
  if (kind === "comparison") return armsOf(result).filter((arm) => arm.plan);
  const plan = kind === "plan" ? result : result.plan;
  return plan ? [{ id: "plan", title: "Plan", plan }] : [];
}

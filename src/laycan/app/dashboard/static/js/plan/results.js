// The three kinds of result, and the plans inside each.

export const KINDS = { plan: "Plan", comparison: "Comparison", assessment: "Assessment" };

export const jobTitle = (job) => (job.kind === "plan" && job.baseline_job_id ? "Replan" : KINDS[job.kind]);

export const isActive = (job) => job.status === "queued" || job.status === "running";

/** A comparison's arms, VMI first, each with an `id` for links and a `title`. */
export const armsOf = ({ vmi, coa }) => [
  { ...vmi, id: "vmi", title: "VMI" },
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

"""Results as a person reads them in a terminal. The saved file has everything."""

from laycan.cli.summaries.assessment import assessment_summary
from laycan.cli.summaries.cells import Parts
from laycan.cli.summaries.changes import changes_summary
from laycan.cli.summaries.comparison import comparison_summary
from laycan.cli.summaries.plan import plan_summary
from laycan.solver.formats.tables.results import Result
from laycan.solver.model.assessment import Assessment
from laycan.solver.model.comparison import Comparison
from laycan.solver.model.plan import Plan


def summary(result: Result, currency: str | None) -> Parts:
    unit = f" {currency}" if currency else ""
    if isinstance(result, Plan):
        return plan_summary(result, unit)
    if isinstance(result, Comparison):
        return comparison_summary(result, unit)
    return (
        assessment_summary(result, unit) if isinstance(result, Assessment) else changes_summary(result, unit)
    )

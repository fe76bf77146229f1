"""Fleet planning for tramp and bulk shipping.

The names in `__all__`, and `laycan.examples`, are the public Python interface. All else is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from laycan.solver.errors import InvalidInputError, UnsupportedError
    from laycan.solver.formats import ReadSettings, read_scenario
    from laycan.solver.model.assessment import Assessment
    from laycan.solver.model.comparison import Comparison
    from laycan.solver.model.documents import parse_cargo, parse_plan
    from laycan.solver.model.options import Options
    from laycan.solver.model.plan import Plan
    from laycan.solver.model.plan_changes import PlanChanges
    from laycan.solver.model.scenario import Scenario
    from laycan.solver.model.validation import parse_scenario
    from laycan.solver.questions.assess import assess
    from laycan.solver.questions.compare import compare
    from laycan.solver.questions.observer import Observer
    from laycan.solver.questions.plan import check, solve
    from laycan.solver.replanning.changes import diff_plans

# Loaded on first use, so that `laycan --help` and the solver's child processes start at once.
_HOMES = {
    "Assessment": "model.assessment",
    "Comparison": "model.comparison",
    "InvalidInputError": "errors",
    "Observer": "questions.observer",
    "Options": "model.options",
    "Plan": "model.plan",
    "PlanChanges": "model.plan_changes",
    "ReadSettings": "formats",
    "Scenario": "model.scenario",
    "UnsupportedError": "errors",
    "assess": "questions.assess",
    "check": "questions.plan",
    "compare": "questions.compare",
    "diff_plans": "replanning.changes",
    "parse_cargo": "model.documents",
    "parse_plan": "model.documents",
    "parse_scenario": "model.validation",
    "read_scenario": "formats",
    "solve": "questions.plan",
}

__all__ = [
    "Assessment",
    "Comparison",
    "InvalidInputError",
    "Observer",
    "Options",
    "Plan",
    "PlanChanges",
    "ReadSettings",
    "Scenario",
    "UnsupportedError",
    "assess",
    "check",
    "compare",
    "diff_plans",
    "parse_cargo",
    "parse_plan",
    "parse_scenario",
    "read_scenario",
    "solve",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'laycan' has no attribute {name!r}")
        return getattr(import_module(f"laycan.solver.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__

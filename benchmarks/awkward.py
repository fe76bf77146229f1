"""`auto`, `exact` and brute force against each other, on thousands of generated awkward cases.

Run it from the project's root: `python -m benchmarks.awkward`. Each fault is listed with its seed.
"""

import argparse
import json
import time
from collections import Counter

from tests.support import brute_force_trial as trials
from tests.support.awkward_cases import generate_awkward

CRASH = "crash"
TARGETS = {
    trials.FALSE_PROOF: "0",
    trials.INVALID_BOUND: "0",
    trials.FALSE_INFEASIBLE: "0",
    trials.FALSE_REASON: "0",
    trials.NOT_OPTIMAL: "at most 0.5%",
    trials.EXACT_FALLS_SHORT: "",
    trials.BRUTE_FORCE_WRONG: "0",
    CRASH: "0",
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run")
    parser.add_argument("--cases", type=int, default=5000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seeds", type=int, nargs="+", help="just these")
    parser.add_argument("--kind", choices=["cargoes", "pair", "network"])
    parser.add_argument("--economics", action="store_true", help="add sole cargoes, hire, end values, speeds")
    parser.add_argument("--iterations", type=int, help="for `auto`, which otherwise stops by its own rule")
    parser.add_argument(
        "--exact",
        choices=["proof", "method", "none"],
        default="proof",
        help="the proof alone, from no plan; or the whole method, which takes longer",
    )
    parser.add_argument("--show", action="store_true", help="print the scenarios and solve nothing")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    count = 10 if arguments.quick else arguments.cases
    counts: Counter[str] = Counter()
    for seed in arguments.seeds or range(arguments.first, arguments.first + count):
        data = generate_awkward(seed, arguments.kind, economics=arguments.economics)
        if arguments.show:
            print(json.dumps(data))
            continue
        try:
            trial = trials.trial(data, arguments.iterations, arguments.exact)
        except Exception as error:
            trial = trials.Trial(faults={CRASH: repr(error)})
        counts.update(trial.faults.keys())
        counts.update(valid=int(trial.valid), feasible=int(trial.feasible), settled=int(trial.settled))
        for fault, particulars in trial.faults.items():
            print(f"{data['name']}: {fault}: {particulars}", flush=True)
    if arguments.show:
        return
    print(
        f"\n{counts['valid']} valid cases, {counts['feasible']} with a feasible plan, {counts['settled']} "
        f"with a known answer. {time.process_time():.0f} CPU seconds.\n"
    )
    print("| Fault | Cases | Share of the feasible | Target |\n|---|---|---|---|")
    for fault, target in TARGETS.items():
        print(f"| {fault} | {counts[fault]} | {counts[fault] / max(1, counts['feasible']):.2%} | {target} |")


if __name__ == "__main__":
    main()

"""Starts the service, posts a fleet over HTTP, and prints its plan and its VMI-against-COA comparison."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import httpx

from laycan import examples

_SECONDS_TO_START = 120


@contextmanager
def running_service() -> Iterator[httpx.Client]:
    """`laycan serve` on a free port, with a database that is thrown away afterwards."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("w+") as log:
        settings = {
            k: v for k, v in os.environ.items() if k == "LAYCAN_CACHE_DIR" or not k.startswith("LAYCAN_")
        }
        command = [sys.executable, "-m", "laycan", "serve", "--port", str(port)]
        service = subprocess.Popen(
            command, env=settings | {"LAYCAN_DATA_DIR": folder}, stdout=log, stderr=log
        )
        try:
            with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=60, trust_env=False) as http:
                if not answers(http, service):
                    sys.exit(f"The service did not start:\n{Path(log.name).read_text()}")
                yield http
        finally:
            service.terminate()
            service.wait()


def answers(http: httpx.Client, service: subprocess.Popen[bytes]) -> bool:
    deadline = time.monotonic() + _SECONDS_TO_START
    while service.poll() is None and time.monotonic() < deadline:
        with suppress(httpx.TransportError):
            return http.get("/healthz").is_success
        time.sleep(0.2)
    return False


def run_job(http: httpx.Client, kind: str, scenario_id: str) -> Any:
    created = http.post("/v1/jobs", json={"kind": kind, "scenario_id": scenario_id}).raise_for_status()
    address = created.headers["Location"]
    while (job := http.get(address).raise_for_status().json())["status"] in ("queued", "running"):
        time.sleep(0.2)
    if job["status"] != "succeeded":
        sys.exit(f"The job ended as {job['status']}: {job['error']}")
    return http.get(f"{address}/result").raise_for_status().json()


def print_plan(plan: Any) -> None:
    print(f"\nPlan: {'feasible' if plan['feasible'] else 'infeasible'}, profit {plan['profit']:,.0f}")
    for route in plan["routes"]:
        print(f"\n  {route['vessel']} (TCE {route['performance'].get('voyage_tce_per_day', 0):,.0f} a day)")
        for call in route["calls"]:
            if passage := call.get("passage"):
                way = "".join(f" by {canal}" for canal in passage["via"])
                print(f"{'':22}{passage['distance_nm']:,.0f} nm{way} at {passage['speed_knots']:.1f} knots")
            for work in call["operations"]:
                when, what = work["start"][:16].replace("T", " "), work.get("cargo") or work["parcel"]
                print(f"    {when}  {call['port']}  {work['action']:<9} {work['quantity']:>7,.0f}  {what}")
    print()
    for left in plan["unserved"]:
        print(f"  Not carried: {left['cargo']}. {left['detail']}")


def print_comparison(comparison: Any) -> None:
    print(f"\nVMI against COA\n\n  {'VMI':<10} profit {comparison['vmi']['profit']:>12,.0f}")
    for arm in comparison["coa"]:
        name = f"{arm['option'].upper()} {arm['tolerance_percent']:g}%"
        outcome = (
            f"profit {arm['profit']:>12,.0f}   like for like, VMI gains {arm['like_for_like_gain']:>9,.0f}"
            if arm["feasible"]
            else arm["reason"]
        )
        print(f"  {name:<10} {outcome}")


def main() -> None:
    print("Starting the service. The first run compiles the search, which takes about a minute.", flush=True)
    with running_service() as http:
        scenario = http.post("/v1/scenarios", json=examples.load("dry-bulk")).raise_for_status().json()
        print_plan(run_job(http, "plan", scenario["id"]))
        print_comparison(run_job(http, "comparison", scenario["id"]))
    print("\nFor the dashboard, run `make serve` and open http://127.0.0.1:8000")


if __name__ == "__main__":
    main()

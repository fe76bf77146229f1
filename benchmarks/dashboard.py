"""How long a planner waits in Chromium, from dropping a cargo on the dry-bulk example to the trial's answer.

It takes half a minute once the kernels are compiled, and needs both cores to itself.
"""

import time
from statistics import median

from laycan import examples
from tests.support.browser import Tab, chromium, watched_tab
from tests.support.services import live_service

DRAGS = 6


def seconds_to_answer(tab: Tab, cargo: str) -> float:
    """Drags it out of the plan."""
    tab.drag(tab.page.locator(".gantt-rows svg text", has_text=cargo).first, tab.page.locator(".tray .quiet"))
    dropped = time.monotonic()
    tab.page.wait_for_function("() => document.querySelector('.trial :is(.figure, .loss)')")
    seconds = time.monotonic() - dropped
    tab.button("Discard").click()
    tab.card("Trial").wait_for(state="detached")
    return seconds


def main() -> None:
    with live_service() as service, chromium() as browser, watched_tab(browser, service.url) as tab:
        job = service.wait_for(service.submit(examples.load("dry-bulk"), time_limit_seconds=3))["id"]
        tab.page.set_viewport_size({"width": 1920, "height": 1080})
        tab.open(f"jobs/{job}")
        tab.page.locator(".track").first.wait_for(state="attached")
        labels = tab.page.locator(".gantt-rows svg text").all_text_contents()
        plan = service.result(job)
        left = {unserved["cargo"] for unserved in plan["unserved"]}
        cargoes = [cargo["id"] for cargo in examples.load("dry-bulk")["cargoes"]]
        carried = [cargo for cargo in cargoes if cargo in labels and cargo not in left]
        waits = [seconds_to_answer(tab, cargo) for cargo in carried[:DRAGS]]
    print(f"{len(waits)} drags: median {median(waits):.2f} s, worst {max(waits):.2f} s")


if __name__ == "__main__":
    main()

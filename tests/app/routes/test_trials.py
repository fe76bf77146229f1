"""What-if trials, reports with a replan, and edits made at the same time."""

import pytest

from laycan.app.schemas.samples import SCHEDULE
from laycan.solver.model.plan import Plan, SolverReport
from tests.support.api import answer, id_in, refusal
from tests.support.stored import ONE_CARGO, reread, run_here

BRIEF = {"iterations": 50}
CARGO = ONE_CARGO["cargoes"][0]
# V earns 4,000 with C, and W 2,000. D loses money.
DESK = ONE_CARGO | {
    "legs": [*ONE_CARGO["legs"], {"from": "A", "to": "B", "hours": 48, "cost": 3000, "vessel": "W"}],
    "vessels": [{"id": name, "capacity": 100, "open_port": "A"} for name in "VWX"],
    "cargoes": [
        CARGO | {"allowed_vessels": ["V", "W"]},
        CARGO | {"id": "D", "freight": 400, "load_window": {"from": "2027-03-20", "to": "2027-03-21"}},
    ],
}


def run(api, **request):
    job = api.submit(options=BRIEF, **request)
    run_here(api.database, reread(api.database, job["id"]))
    return api.read(f"/v1/jobs/{job['id']}")


@pytest.fixture
def desk(api):
    url = api.store(DESK)
    return url, run(api, scenario_id=id_in(url))["id"]


def keep(api, job):
    return api.post(f"/v1/jobs/{job['id']}/keep")


@pytest.mark.parametrize(
    ("move", "change"),
    [({"cargo": "C", "vessel": "W"}, -2000), ({"cargo": "C", "carry": False}, -4000), ({"cargo": "D"}, -600)],
)
def test_a_trial_prices_a_move_and_changes_nothing(api, desk, move, change):
    url, plan = desk
    trial = run(api, baseline_job_id=plan, what_if=[move])
    assert (trial["trial"], trial["feasible"], trial["what_if"]) == (True, True, [{"carry": True} | move])
    assert api.read(f"/v1/jobs/{trial['id']}/changes")["profit_change"] == change
    assert api.read(f"/v1/jobs/{trial['id']}/scenario") != api.read(url)["scenario"]
    assert (api.read(url)["version"], api.get(f"{url}/plan").headers["Laycan-Job-Id"]) == (1, plan)
    assert [job["id"] for job in api.read("/v1/jobs", trial=False)["items"]] == [plan]
    schedule = api.post("/v1/schedules", json=SCHEDULE | {"scenario_id": id_in(url)}).headers["Location"]
    assert api.post(f"{schedule}/run").json()["baseline_job_id"] == plan


def test_what_follows_from_a_trial_is_a_trial_and_keeping_it_keeps_every_move(api, desk):
    url, plan = desk
    first = run(api, baseline_job_id=plan, what_if=[{"cargo": "C", "vessel": "W"}])
    assert run(api, baseline_job_id=first["id"])["trial"]
    second = run(api, baseline_job_id=first["id"], what_if=[{"cargo": "D"}])
    kept, again = (answer(keep(api, second), 200).json() for _ in range(2))
    assert kept == again == second | {"trial": False, "scenario_version": 2}
    assert api.get(f"{url}/plan").headers["Laycan-Job-Id"] == second["id"]
    assert run(api, scenario_id=id_in(url))["best_profit"] == second["best_profit"] == 1400


def test_a_cargo_that_was_kept_out_comes_back_with_the_vessels_it_was_allowed_though_that_job_is_gone(
    api, desk
):
    url, plan = desk
    out = answer(
        keep(api, run(api, baseline_job_id=plan, what_if=[{"cargo": "C", "carry": False}])), 200
    ).json()
    api.patch(url, json={"set": {"currency": "EUR"}})
    later = run(api, baseline_job_id=out["id"])
    answer(api.delete(f"/v1/jobs/{out['id']}"), 204)
    answer(keep(api, run(api, baseline_job_id=later["id"], what_if=[{"cargo": "C", "vessel": "V"}])), 200)
    assert api.read(f"{url}/cargoes/C")["allowed_vessels"] == ["V", "W"]


def test_a_trial_cannot_be_kept_unfinished_or_over_later_work(api, desk):
    url, plan = desk
    terms = {"baseline_job_id": plan, "what_if": [{"cargo": "D"}]}
    refusal(api.post(f"/v1/jobs/{plan}/keep"), 409, "not_a_trial")
    refusal(keep(api, waiting := api.submit(**terms)), 409, "no_result")
    assert waiting["options"]["time_limit_seconds"] == 1
    trial, later = run(api, **terms), api.submit(baseline_job_id=plan)
    refusal(keep(api, trial), 409, "edit_conflict")
    api.delete(f"/v1/jobs/{later['id']}")
    api.patch(url, json={"set": {"currency": "EUR"}})
    refusal(keep(api, trial), 409, "edit_conflict")


def test_bad_moves_are_named(api, desk):
    moves = [
        {"cargo": "C", "vessel": "X"},
        {"cargo": "C"},
        {"cargo": "E"},
        {"cargo": "D", "vessel": "V", "carry": False},
    ]
    faults = refusal(
        api.post("/v1/jobs", json={"baseline_job_id": desk[1], "what_if": moves}), 422, "invalid_input"
    )
    assert list(faults) == ["what_if[0].vessel", "what_if[1].cargo", "what_if[2].cargo", "what_if[3].vessel"]


def test_a_cargo_that_has_been_loaded_cannot_be_moved(api, desk):
    terms = {"baseline_job_id": desk[1], "as_of": "2027-03-09"}
    for move in ({"vessel": "W"}, {"carry": False}):
        refused = api.post("/v1/jobs", json=terms | {"what_if": [{"cargo": "D"}, {"cargo": "C"} | move]})
        assert list(refusal(refused, 422, "invalid_input")) == ["what_if[1]"]
    api.submit(**terms, what_if=[{"cargo": "C", "vessel": "V"}])


def test_a_report_and_its_replan_are_stored_together_or_not_at_all(api, desk):
    url, plan = desk
    delay = {"vessel": "V", "at": "2027-03-02T00:00:00Z", "hours": 240}
    terms = {"baseline_job_id": plan, "as_of": "2027-03-02"}
    wrong = api.post("/v1/jobs", json=terms | {"actuals": {"delays": [delay | {"vessel": "Z"}]}})
    assert list(refusal(wrong, 422, "invalid_input")) == ["actuals.delays[0].vessel"]
    refused = terms | {"actuals": {"delays": [delay]}, "options": {"method": "ga"}}
    refusal(api.post("/v1/jobs", json=refused), 422, "unsupported")
    assert api.read(url)["version"] == 1
    replan = run(api, **terms, actuals={"delays": [delay]})
    assert (replan["scenario_version"], replan["best_profit"]) == (2, 2000)
    assert api.read(f"{url}/actuals")["delays"] == [delay]


def test_two_people_lose_no_edit(api):
    url = api.store(DESK)

    def edit(**changes):
        return api.patch(url, json={"base_version": 1, **changes})

    ours = {"upsert": {"cargoes": [CARGO | {"freight": 6000}]}, "set": {"currency": "EUR"}}
    answer(edit(**ours), 200)
    answer(edit(remove={"cargoes": ["D"]}, set={"name": "Theirs"}), 200)
    theirs = edit(upsert={"cargoes": DESK["cargoes"]}, set={"currency": "NOK"})
    assert set(refusal(theirs, 409, "edit_conflict")) == {
        "upsert.cargoes[0]",
        "upsert.cargoes[1]",
        "set.currency",
    }
    assert list(refusal(edit(remove={"cargoes": ["C"]}), 409, "edit_conflict")) == ["remove.cargoes[0]"]
    answer(edit(**ours), 200)
    stored = api.read(url)
    assert (stored["name"], stored["scenario"]["currency"], stored["counts"]["cargoes"]) == (
        "Theirs",
        "EUR",
        1,
    )


def test_a_top_level_field_is_set_or_cleared_and_its_faults_are_named(api):
    url = api.store(DESK | {"currency": "EUR"})
    wrong = api.patch(url, json={"set": {"end": "soon", "curency": "NOK", "vessels": []}})
    assert set(refusal(wrong, 422, "invalid_input")) == {"set.end", "set.curency", "set.vessels"}
    beside_a_removal = api.patch(url, json={"set": {"canals": ["suez"]}, "remove": {"vessels": ["W"]}})
    assert "set.canals[0]" in refusal(beside_a_removal, 422, "invalid_input")
    answer(api.patch(url, json={"set": {"currency": None}}), 200)
    assert "currency" not in api.read(url)["scenario"]


def test_a_jobs_status_says_what_is_proven_even_while_it_runs(api):
    plan = Plan(routes=[], feasible=True, profit=1000, solver=SolverReport(bound=1002, gap_percent=0.2))
    job = api.read(api.finish(api.submit(scenario=DESK), plan, still_running=True))
    assert [job[name] for name in ("status", "optimal", "bound", "gap_percent")] == [
        "running",
        False,
        1002,
        0.2,
    ]

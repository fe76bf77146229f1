"""Stores a scenario, plans it and prints the profit, through a client generated from the OpenAPI document."""

import sys
import time

import laycan_client as client

url, scenario_json = sys.argv[1:]
with client.ApiClient(client.Configuration(host=url)) as session:
    jobs = client.JobsApi(session)
    scenario = client.ScenariosApi(session).create_scenario(client.Scenario.from_json(scenario_json))
    job = jobs.create_job(client.JobRequest(scenario_id=scenario.id, options=client.Options(iterations=20)))
    while (job := jobs.get_job(job.id)).status in ("queued", "running"):
        time.sleep(0.1)
    plan = client.ResultsApi(session).get_result(job.id).actual_instance
    print(job.status, type(plan).__name__, plan.profit, plan.routes[0].calls[0].operations[0].cargo)

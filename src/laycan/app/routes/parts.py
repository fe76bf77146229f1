"""A scenario's parts and actuals, read and changed piecemeal. Each change makes a new version."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from fastapi import Path, Response
from pydantic import BaseModel

from laycan.app.documents import actuals, parts
from laycan.app.errors import ErrorCode
from laycan.app.http import routing
from laycan.app.http.openapi import json_body
from laycan.app.http.routing import (
    BODY_ERRORS,
    Conditions,
    JsonBody,
    ScenarioId,
    Service,
    Version,
    failing,
    json_text,
)
from laycan.app.routes.scenarios import summary
from laycan.app.schemas import samples
from laycan.app.schemas.common import Items
from laycan.app.schemas.scenarios import ScenarioEdit, ScenarioSummary
from laycan.app.services.backend import Backend
from laycan.app.services.scenarios import edit_scenario, etag, find_scenario
from laycan.solver.model.scenario import Actuals, Cargo, Fuel, InventoryPair, Port, Storage, Vessel

_MODELS: dict[str, type[BaseModel]] = {
    "ports": Port,
    "vessels": Vessel,
    "cargoes": Cargo,
    "storages": Storage,
    "inventory_pairs": InventoryPair,
    "fuels": Fuel,
}
_READ_ERRORS = failing(ErrorCode.NOT_FOUND)
_EDIT_ERRORS = failing(*BODY_ERRORS, ErrorCode.NOT_FOUND, ErrorCode.EDIT_CONFLICT, ErrorCode.VERSION_MISMATCH)

router = routing.router("Parts of a scenario")


@router.patch(
    "/scenarios/{scenario_id:id}",
    responses=_EDIT_ERRORS,
    openapi_extra=json_body(ScenarioEdit, edit=samples.EDIT),
)
async def edit_parts(
    scenario_id: ScenarioId, body: JsonBody, backend: Service, response: Response, precondition: Conditions
) -> ScenarioSummary:
    """Upsert and remove any number of parts, and set top-level fields, as one new version."""
    base = None
    if version := await backend.documents.run(parts.base_version, body, backend.settings):
        _, base = await backend.read(find_scenario, scenario_id, version)
    edit = partial(parts.apply_edit, body=body, base=base)
    return summary(await edit_scenario(backend, scenario_id, edit, precondition), response)


@router.get("/scenarios/{scenario_id}/actuals", response_model=Actuals, responses=_READ_ERRORS)
async def get_actuals(scenario_id: ScenarioId, backend: Service, version: Version = None) -> Response:
    """All that has been reported."""
    return await _excerpt(backend, scenario_id, version, actuals.read_actuals)


@router.post(
    "/scenarios/{scenario_id}/actuals",
    responses=_EDIT_ERRORS,
    openapi_extra=json_body(Actuals, reports=samples.ACTUALS),
)
async def report_actuals(
    scenario_id: ScenarioId, body: JsonBody, backend: Service, response: Response, precondition: Conditions
) -> ScenarioSummary:
    """Add reports. A vessel's new position replaces its last, and a report sent again replaces itself."""
    edit = partial(actuals.report_actuals, body=body, replace=False)
    return summary(await edit_scenario(backend, scenario_id, edit, precondition), response)


@router.put(
    "/scenarios/{scenario_id}/actuals",
    responses=_EDIT_ERRORS,
    openapi_extra=json_body(Actuals, reports=samples.ACTUALS),
)
async def replace_actuals(
    scenario_id: ScenarioId, body: JsonBody, backend: Service, response: Response, precondition: Conditions
) -> ScenarioSummary:
    """Replace all reports: the way to withdraw one."""
    edit = partial(actuals.report_actuals, body=body, replace=True)
    return summary(await edit_scenario(backend, scenario_id, edit, precondition), response)


async def _excerpt(
    backend: Backend, scenario_id: str, version: int | None, cut: Callable[[str], str]
) -> Response:
    record, document = await backend.read(find_scenario, scenario_id, version)
    return json_text(await backend.documents.run(cut, document), {"ETag": etag(record)})


def _add_read_routes(part: str, noun: str, model: Any, item_id_type: Any) -> None:
    path = f"/scenarios/{{scenario_id}}/{part}"

    @router.get(path, name=f"list_{part}", response_model=Items[model], responses=_READ_ERRORS)
    async def list_items(scenario_id: ScenarioId, backend: Service, version: Version = None) -> Response:
        """All of them, in the scenario's order."""
        return await _excerpt(backend, scenario_id, version, partial(parts.list_part, part=part))

    @router.get(f"{path}/{{item_id:text}}", name=f"get_{noun}", response_model=model, responses=_READ_ERRORS)
    async def get_item(
        scenario_id: ScenarioId, item_id: item_id_type, backend: Service, version: Version = None
    ) -> Response:
        """One of them, with the scenario's ETag."""
        return await _excerpt(
            backend, scenario_id, version, partial(parts.read_item, part=part, item_id=item_id)
        )


def _add_edit_routes(part: str, noun: str, model: Any, item_id_type: Any) -> None:
    path = f"/scenarios/{{scenario_id}}/{part}/{{item_id:text}}"
    request_body = json_body(model, **{noun: samples.SPARE_PARTS[part]})

    @router.put(path, name=f"put_{noun}", responses=_EDIT_ERRORS, openapi_extra=request_body)
    async def put_item(
        scenario_id: ScenarioId,
        item_id: item_id_type,
        body: JsonBody,
        backend: Service,
        response: Response,
        precondition: Conditions,
    ) -> ScenarioSummary:
        """Add it, or replace it whole."""
        edit = partial(
            parts.put_item, part=part, item_id=item_id, body=body, only_if_new=precondition.only_if_new
        )
        return summary(await edit_scenario(backend, scenario_id, edit, precondition.of_the_whole()), response)

    @router.delete(path, name=f"delete_{noun}", responses=_EDIT_ERRORS)
    async def delete_item(
        scenario_id: ScenarioId,
        item_id: item_id_type,
        backend: Service,
        response: Response,
        precondition: Conditions,
    ) -> ScenarioSummary:
        """Remove it, with the legs, handling terms and reports that are only about it."""
        edit = partial(parts.remove_item, part=part, item_id=item_id)
        return summary(await edit_scenario(backend, scenario_id, edit, precondition), response)


for _part, _model in _MODELS.items():
    for _add_routes in (_add_read_routes, _add_edit_routes):
        _item_id = Annotated[str, Path(examples=[samples.SPARE_PARTS[_part]["id"]])]
        _add_routes(_part, parts.NOUNS[_part].replace(" ", "_"), _model, _item_id)

"""Files in and out: uploads, exports, the template and the examples."""

from typing import Annotated

from fastapi import Path, Response

from laycan.app.documents import files
from laycan.app.errors import ErrorCode
from laycan.app.http import routing
from laycan.app.http.routing import Service, failing, json_text
from laycan.app.schemas.common import Items
from laycan.app.schemas.scenarios import Example
from laycan.solver.model.scenario import Scenario

router = routing.router("Files")


@router.get("/examples", responses=failing())
async def list_examples(backend: Service) -> Items[Example]:
    """The scenarios that ship with Laycan."""
    return Items[Example](items=await backend.documents.run(files.list_examples))


@router.get("/examples/{name}", response_model=Scenario, responses=failing(ErrorCode.NOT_FOUND))
async def get_example(name: Annotated[str, Path(examples=["atlantic"])], backend: Service) -> Response:
    """A scenario document, ready to post."""
    return json_text(await backend.documents.run(files.read_example, name))

"""Rewrites docs/openapi.json from the code. Whatever is in that file is promised from then on."""

import json
import tempfile
from pathlib import Path

from laycan.app.main import create_app
from laycan.app.settings import Settings

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        document = create_app(Settings(data_dir=Path(folder), database_url=None, broker_url=None)).openapi()
    (Path(__file__).parents[1] / "docs" / "openapi.json").write_text(json.dumps(document, indent=1) + "\n")

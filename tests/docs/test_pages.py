"""Every bash and python block in the manual runs, and every link in it leads somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.services import live_service

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RUNNERS = {"bash": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-c"]}
BLOCK = re.compile(r"^```(bash|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def scripts(page):
    """Blocks that follow each other in one language run as one script, and so share their variables."""
    joined = []
    for language, code in BLOCK.findall(page.read_text()):
        if joined and joined[-1][0] == language:
            joined[-1][1] += code
        else:
            joined.append([language, code])
    return joined


def name(page):
    return str(page.relative_to(ROOT))


@pytest.fixture(scope="module")
def service():
    with live_service() as running:
        yield running


@pytest.mark.parametrize("page", [page for page in PAGES if scripts(page)], ids=name)
def test_the_examples_on_a_page_run(page, tmp_path, request):
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "LAYCAN_DATA_DIR": str(tmp_path / "data"),
        "NO_PROXY": "127.0.0.1",
        "PYTHONDONTWRITEBYTECODE": "",
    }
    if "LAYCAN_URL" in page.read_text():
        environment["LAYCAN_URL"] = request.getfixturevalue("service").url
    for language, code in scripts(page):
        done = subprocess.run(
            [*RUNNERS[language], code],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert done.returncode == 0, f"{code}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_the_links_on_a_page_lead_somewhere(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []

"""The benchmark data, which is not part of the project. Tests that need it skip without it."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("BENCHMARK_DATA") or Path(__file__).parents[3] / "shared" / "data")

needs_shared = pytest.mark.skipif(not DATA.is_dir(), reason="the benchmark data is not beside the project")


def shared_files(pattern):
    """For `parametrize`: the matching files, or one skipped case."""
    files = [pytest.param(path, id=path.stem) for path in sorted(DATA.glob(pattern))]
    return files or [pytest.param(None, marks=pytest.mark.skip(reason=f"no benchmark data for {pattern}"))]

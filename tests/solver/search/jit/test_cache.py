"""Trouble with the cache of compiled code costs a compilation, and nothing more."""

import pytest

from laycan.solver.search.jit import cache
from laycan.solver.search.jit.decorators import kernel


def doubled(number):
    return 2 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    return tmp_path


def is_read_from_the_cache():
    fresh = kernel(doubled)
    assert fresh(21) == 42
    return bool(fresh.stats.cache_hits)


def with_a_byte_changed(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 0xFF]) + content[middle + 1 :]


@pytest.mark.parametrize("damage", [lambda _: b"", lambda content: content[:-40], with_a_byte_changed])
@pytest.mark.parametrize("suffix", ["nbc", "nbi"])
def test_a_damaged_file_is_compiled_again_and_replaced(folder, suffix, damage):
    assert not is_read_from_the_cache()
    [path] = folder.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert not is_read_from_the_cache()
    assert is_read_from_the_cache()


def test_a_cache_that_cannot_be_written_stops_nothing(folder):
    (folder / "kernels").write_text("a file where the folder should be")
    assert not is_read_from_the_cache()
    assert not is_read_from_the_cache()

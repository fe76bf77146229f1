import pytest

from tests.support.shared import shared_files


@pytest.mark.parametrize("path", shared_files("hemmati/SHORTSEA_FUN_C8_V3_HE_1.txt"))
def test_a_file_as_published_can_be_uploaded(path, api):
    stored = api.post("/v1/scenarios/upload", files={"file": (path.name, path.read_bytes())})
    assert len(api.read(stored.headers["Location"])["scenario"]["cargoes"]) == 8

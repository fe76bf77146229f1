import math
import os
import subprocess
import sys
from itertools import pairwise

import pytest
import searoute

from laycan.solver.geography import locate, position_fault, sea_distances_nm, sea_path
from laycan.solver.geography.sphere import apart_nm
from laycan.solver.model.scenario import Port


def at(code):
    return locate(Port(id=code))


def miles(a, b, *avoid):
    return sea_distances_nm([(at(a), at(b))], avoid)[0]


def fault_at(lat, lon, name="Terminal"):
    return position_fault(Port(id=name, lat=lat, lon=lon))


@pytest.mark.parametrize("port", [{"id": "NLRTM"}, {"id": "nl rtm"}, {"id": "Europoort", "locode": "NLRTM"}])
def test_a_code_gives_latitude_then_longitude(port):
    assert locate(Port(**port)) == pytest.approx((51.9, 4.3), abs=0.3)


def test_a_given_position_wins_over_the_code():
    assert locate(Port(id="NLRTM", lat=52.0, lon=3.9)) == (52.0, 3.9)


def test_an_id_that_is_no_code_is_no_fault_but_a_wrong_locode_is():
    assert (at("Jetty"), position_fault(Port(id="Jetty"))) == (None, None)
    assert "did you mean 'NLRTM'" in position_fault(Port(id="R", locode="NLRTN"))


def test_a_code_listed_twice_is_the_place_that_the_other_lists_confirm():
    assert at("USPAE") == pytest.approx((48.0, -122.2), abs=0.1)
    assert at("DKCPH") == pytest.approx((55.7, 12.6), abs=0.1)


@pytest.mark.parametrize(
    ("a", "b"), [("NLRTM", "SGSIN"), ("JPYOK", "USLAX"), ("BRSSZ", "CNSHA"), ("USNYC", "USLAX")]
)
def test_ocean_passages_agree_with_searoute_itself(a, b):
    # searoute's unit `nm` is not the nautical mile; `naut` is.
    route = searoute.searoute(list(at(a)[::-1]), list(at(b)[::-1]), units="naut")
    assert miles(a, b) == miles(b, a) == pytest.approx(route.properties["length"], rel=0.02)


def test_avoiding_a_canal_goes_round_the_continent_and_changes_nothing_else():
    assert miles("NLRTM", "SGSIN", "suez") > miles("NLRTM", "SGSIN") + 3000
    assert miles("USNYC", "USLAX", "panama") > miles("USNYC", "USLAX") + 7000
    assert miles("NLRTM", "SGSIN", "panama") == miles("NLRTM", "SGSIN")
    assert max(lat for lat, _ in sea_path(at("NLRTM"), at("JPYOK"), ("suez", "panama"))) < 60


def test_ports_at_a_closed_canal_are_reached_from_their_own_side_only():
    assert miles("EGSOK", "SAJED", "suez") == miles("EGSOK", "SAJED")
    assert miles("PABLB", "PAONX") < 60
    assert miles("PABLB", "PAONX", "panama") > 10_000


def test_neighbours_are_neither_no_distance_apart_nor_sent_out_to_a_lane():
    a, b = (57.0, 3.0), (57.1, 3.0)
    assert sea_distances_nm([(a, b), (a, a)]) == [6.0, 0.0]


@pytest.mark.parametrize(("upriver", "mouth"), [("BRMAO", "BRBEL"), ("USSTL", "USMSY"), ("DEDUI", "NLRTM")])
def test_a_river_port_is_reached_by_its_river(upriver, mouth):
    assert 1 <= miles(upriver, mouth) / apart_nm(at(upriver), at(mouth)) < 1.7


def test_a_path_across_the_date_line_is_as_long_as_its_distance():
    path = sea_path(at("JPYOK"), at("USLAX"))
    assert (path[0], path[-1]) == (at("JPYOK"), at("USLAX"))
    assert sum(apart_nm(*step) for step in pairwise(path)) == pytest.approx(miles("JPYOK", "USLAX"), rel=0.01)


def test_there_is_no_way_to_the_middle_of_a_desert():
    assert sea_distances_nm([((23.0, 10.0), at("NLRTM"))]) == [math.inf]
    assert sea_path((23.0, 10.0), at("NLRTM")) == []


@pytest.mark.parametrize("position", [(23.0, 10.0), (40.4, -3.7), (39.74, -104.99), (29.7, 95.3)])
def test_a_position_far_inland_gets_a_message(position):
    assert "far inland" in fault_at(*position)


@pytest.mark.parametrize("name", ["Terminal", "NLRTM"])
def test_swapped_latitude_and_longitude_get_a_message(name):
    assert "look swapped" in fault_at(4.05, 51.95, name)


@pytest.mark.parametrize(
    "position",
    [
        (51.44, 6.72),
        (-3.14, -60.02),
        (29.57, 106.59),
        (-32.94, -60.63),
        (46.78, -92.1),
        (41.88, -87.6),
        (30.0, -40.0),
    ],
    ids=["Duisburg", "Manaus", "Chongqing", "Rosario", "Duluth", "Chicago", "open sea"],
)
def test_river_and_lake_ports_and_the_open_sea_get_none(position):
    assert fault_at(*position) is None


def test_a_second_process_takes_distances_from_disk_and_survives_a_damaged_cache(tmp_path):
    script = (
        "import sys; from laycan.solver.geography import sea_distances_nm;"
        "print(*sea_distances_nm([((57.0, 3.0), (57.1, 3.0))]),"
        " 'searoute' in sys.modules, 'numba' in sys.modules)"
    )

    def run():
        environment = os.environ | {"LAYCAN_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True).split()

    assert [run(), run()] == [["6.0", "True", "False"], ["6.0", "False", "False"]]
    next(tmp_path.glob("distances-*")).write_bytes(b"not a database" * 100)
    assert run() == ["6.0", "True", "False"]

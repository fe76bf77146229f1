import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from laycan.solver.geography import CANALS, locate, sea_distances_nm, sea_path, sea_ways
from laycan.solver.geography.canals import crosses_a_gate
from laycan.solver.geography.eca import eca_nm
from laycan.solver.geography.land import land_crossed_nm
from laycan.solver.geography.network import network
from laycan.solver.geography.sphere import apart_nm, length_nm, to_degrees, to_vectors
from laycan.solver.model.scenario import Port

WORLD = (
    "NLRTM SESTO DEHAM GRPIR ITVCE EGSOK USHOU USNYC CAVAN PABLB BRSSZ ZARCB SGSIN CNSHA AUPHE NOBGO USRDB"
)


def at(code):
    return locate(Port(id=code))


def ways(a, b, listed=(), avoided=()):
    return sea_ways([(at(a), at(b))], listed, avoided)[0]


@pytest.mark.parametrize(
    ("a", "b", "canal", "through", "round_"),
    [
        ("NLRTM", "SGSIN", "suez", 8300, 11_800),
        ("USNYC", "USLAX", "panama", 4950, 12_900),
        ("DEHAM", "PLGDY", "kiel", 440, 810),
        ("GRPIR", "ITVCE", "corinth", 720, 880),
    ],
)
def test_a_listed_canal_has_a_way_through_and_a_way_round(a, b, canal, through, round_):
    found = ways(a, b, [canal])
    assert [way.via for way in found] == [(canal,), ()]
    assert [way.distance_nm for way in found] == pytest.approx([through, round_], rel=0.04)


def test_unlisted_only_suez_and_panama_are_used_and_are_not_named():
    assert ways("NLRTM", "SGSIN") == [ways("NLRTM", "SGSIN", ["suez"])[0]._replace(via=())]
    assert ways("GRPIR", "ITVCE") == ways("GRPIR", "ITVCE", ["corinth"])[1:]
    assert ways("DEHAM", "PLGDY") == ways("DEHAM", "PLGDY", ["kiel"])[1:]


def test_a_canal_that_saves_nothing_or_is_avoided_gives_no_way():
    assert [way.via for way in ways("NLRTM", "USNYC", CANALS)] == [()]
    assert [way.via for way in ways("USNYC", "JPYOK", ["suez"], ["panama"])] == [("suez",), ()]


def test_canals_come_in_the_order_sailed_and_as_the_user_spells_them():
    assert ways("SESTO", "SGSIN", ["Suez Canal", "kiel"])[0].via == ("kiel", "Suez Canal")
    assert ways("SGSIN", "SESTO", ["suez", "kiel"])[0].via == ("suez", "kiel")


def test_the_path_of_each_way_has_its_miles_and_its_eca_miles():
    pairs = random.Random(1).sample(list(combinations(map(at, WORLD.split()), 2)), 30)
    for pair, found in zip(pairs, sea_ways(pairs, CANALS), strict=True):
        for way in found:
            line = to_vectors(sea_path(*pair, listed=CANALS, via=way.via))
            assert length_nm(line) == pytest.approx(way.distance_nm, abs=1)
            assert eca_nm(line[:-1], line[1:]).sum() == pytest.approx(way.eca_nm, abs=2)
            assert way.distance_nm >= apart_nm(*pair)


@pytest.mark.parametrize(
    ("a", "b", "share"),
    [
        ("NLRTM", "FIHEL", 1),
        ("ITGOA", "EGALY", 1),
        ("USHOU", "USMOB", 1),
        ("BRSSZ", "ZARCB", 0),
        ("ROCND", "GEPTI", 0),
        ("SAJED", "SGSIN", 0),
        # The Baltic Exchange's route TC2.
        ("NLRTM", "USNYC", 1658 / 3348),
    ],
)
def test_the_share_in_emission_control_areas(a, b, share):
    [way] = ways(a, b)
    assert way.eca_nm / way.distance_nm == pytest.approx(share, abs=0.02)


def test_the_bering_strait_is_open_and_the_arctic_passages_are_not():
    assert ways("USRDB", "CAVAN")[0].distance_nm == pytest.approx(2500, rel=0.05)
    for ends in (("NLRTM", "JPYOK"), ("CAMTR", "USRDB")):
        assert max(lat for lat, _ in sea_path(*map(at, ends), ("suez", "panama"))) < 68


@pytest.mark.parametrize(
    ("a", "b", "least"),
    [
        ((41.55, -70.8), (41.85, -70.4), 80),
        ((37.97, 22.9), (37.88, 23.05), 300),
        ((38.6, 23.5), (38.35, 23.75), 150),
        ((9.5, 79.4), (8.9, 79.3), 500),
    ],
    ids=["Cape Cod", "Corinth", "Euripus", "Adam's Bridge"],
)
def test_neighbours_take_no_short_cut_that_a_merchant_ship_cannot(a, b, least):
    assert sea_distances_nm([(a, b)])[0] > least


def test_no_lane_crosses_a_gate_or_more_land_than_an_islet():
    a, b = network().points[network().ends.T]
    assert not crosses_a_gate(a, b).any()
    crossed = land_crossed_nm(a, b)[1]
    mouth_of_the_amazon = [1, -50]
    assert np.column_stack(to_degrees(a[crossed > 12])).round().tolist() == [mouth_of_the_amazon]


def test_passages_between_sea_ports_stay_at_sea():
    ports = map(
        at,
        [
            "USRDB",
            "CAVAN",
            "RUPKC",
            "AUGTE",
            "NZNPL",
            "IDJKT",
            "PHMNL",
            "CLPUQ",
            "NOMON",
            "TRIZM",
            "ISREY",
            "MXVER",
            "PGLAE",
        ],
    )
    for a, b in combinations(ports, 2):
        line = to_vectors(sea_path(a, b, ("suez", "panama")))
        assert land_crossed_nm(line[:-1], line[1:])[0].max() < 14, (a, b)


def test_open_water_is_crossed_without_a_great_detour():
    for ends in pairwise(map(at, ["JMKIN", "COSMR", "DOHAI", "VELAG"])):
        assert sea_distances_nm([ends])[0] < 1.4 * apart_nm(*ends)

"""Two regions of ports an ocean apart, and the sea distances between them."""

from typing import NamedTuple


class Harbour(NamedTuple):
    id: str
    name: str
    lat: float
    lon: float


EAST = (
    Harbour("BEANR", "Antwerp", 51.3, 4.3),
    Harbour("DEHAM", "Hamburg", 53.54, 9.93),
    Harbour("GBMLF", "Milford Haven", 51.7, -5.05),
    Harbour("FRDKK", "Dunkirk", 51.05, 2.3),
    Harbour("ESLCG", "A Coruna", 43.37, -8.39),
    Harbour("PTLIS", "Lisbon", 38.7, -9.16),
    Harbour("ESALG", "Algeciras", 36.13, -5.43),
)
WEST = (
    Harbour("CASJB", "Saint John", 45.26, -66.06),
    Harbour("USBOS", "Boston", 42.35, -71.03),
    Harbour("USPHL", "Philadelphia", 39.9, -75.14),
    Harbour("USILM", "Wilmington", 34.2, -77.95),
    Harbour("USCHS", "Charleston", 32.78, -79.92),
    Harbour("USJAX", "Jacksonville", 30.39, -81.55),
    Harbour("PRSJU", "San Juan", 18.45, -66.1),
)
HARBOURS = EAST + WEST

# From each harbour to those before it, in nautical miles: estimates by the searoute package.
_MILES: tuple[tuple[int, ...], ...] = (
    (),
    (362,),
    (524, 796),
    (90, 368, 449),
    (768, 1040, 538, 692),
    (1101, 1374, 859, 1026, 372),
    (1387, 1659, 1144, 1311, 657, 339),
    (3020, 3216, 2721, 2945, 2716, 2758, 2989),
    (3160, 3356, 2861, 3085, 2857, 2860, 3091, 303),
    (3444, 3640, 3145, 3369, 3140, 3110, 3341, 698, 427),
    (3691, 3887, 3392, 3616, 3385, 3326, 3552, 976, 732, 503),
    (3792, 3987, 3493, 3716, 3486, 3427, 3653, 1077, 833, 603, 183),
    (3966, 4162, 3667, 3891, 3661, 3602, 3828, 1252, 1008, 778, 358, 255),
    (3869, 4141, 3577, 3794, 3399, 3275, 3406, 1671, 1497, 1387, 1156, 1141, 1128),
)
_INDEX = {harbour.id: index for index, harbour in enumerate(HARBOURS)}


def distance_nm(origin: str, destination: str) -> int:
    earlier, later = sorted((_INDEX[origin], _INDEX[destination]))
    return 0 if earlier == later else _MILES[later][earlier]

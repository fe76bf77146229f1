"""Ports by name."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache, lru_cache

from laycan.solver.geography.port_list import (
    ListedPort,
    location,
    main_ports,
    ports_under,
    region_names,
    un_ports,
)
from laycan.solver.geography.sphere import apart_nm

# Entries this near each other are one port under two codes or names.
SAME_PORT_NM = 45
_SHORTEST_NAME = 3
_PARTS = re.compile(r"[(/,]")
_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "ß": "ss", "đ": "d", "ð": "d", "ł": "l", "\u0131": "i", "'": "", "\u2019": ""}
)
_SHORT_FORMS = {"saint": "st", "sankt": "st", "harbour": "harbor", "pt": "port", "fort": "ft"}
_COUNTRY_NAMES = {"US": "usa", "GB": "uk", "AE": "uae", "RU": "russia", "KR": "south korea", "TR": "turkey"}
# What the trade means by a name that the lists spell otherwise, or also give to a far smaller place.
_CUSTOMARY = """
    Alexandria EGALY, Amsterdam NLAMS, Antwerp BEANR, Baltimore USBAL, Bombay INBOM, Boston USBOS,
    Bruges BEZEE, Calcutta INCCU, Dalian CNDLC, Dunkirk FRDKK, Flushing NLVLI, Fos FRFOS, Genoa ITGOA,
    Gothenburg SEGOT, Hamburg DEHAM, Hong Kong HKHKG, Lagos NGLOS, Leghorn ITLIV, Lisbon PTLIS,
    Liverpool GBLIV, Madras INMAA, Marseilles FRMRS, Naples ITNAP, New York USNYC, Odesa UAODS,
    Odessa UAODS, Oslo NOOSL, Ostend BEOST, Pusan KRPUS, Qingdao CNTAO, Saigon VNSGN, Seven Islands CASEI,
    Seville ESSVQ, Shanghai CNSHA, Tianjin CNTSN, Venice ITVCE, Xingang CNTXG
"""


def name_key(name: str) -> str:
    """The same whatever the case, accents, spacing and punctuation."""
    letters = name.casefold().translate(_LETTERS)
    if not letters.isascii():
        letters = "".join(c for c in unicodedata.normalize("NFKD", letters) if not unicodedata.combining(c))
    words = re.findall(r"[^\W_]+", letters)
    return re.sub(r"^port of | port$", "", " ".join(_SHORT_FORMS.get(word, word) for word in words)).replace(
        " ", ""
    )


@lru_cache(maxsize=8192)
def ports_named(name: str) -> tuple[ListedPort, ...]:
    """Each distinct port of that name. A country or state may follow it: `Portland, OR`, `Vancouver (CA)`."""
    if sum(map(str.isalpha, name)) < _SHORTEST_NAME:
        return ()
    if port := _customary().get(name_key(name)):
        return (port,)
    found = _index().get(name_key(name), [])
    if not found and (parts := re.fullmatch(r"([^,(]+)[,(](.+)", name)):
        regions = {name_key(region) for region in parts[2].split(",")}
        found = [port for port in _index().get(name_key(parts[1]), []) if regions <= _regions(port)]
    # A small namesake does not make a main port's name ambiguous.
    main = [port for port in found if port.code in main_ports()]
    return distinct([port for port in main if location(port.code)] or main or found)


def ports_like(text: str) -> list[ListedPort]:
    """Those whose names begin with or hold `text`, main ports first; or else near misses."""
    key = name_key(text)
    keys = [known for known in _index() if key in known] if key else []
    if key and not keys:
        keys = get_close_matches(key, [known for known in _index() if known[0] == key[0]], 5, cutoff=0.85)
    ranked = sorted(
        (
            (not known.startswith(key), port.code not in main_ports(), known != key, rank, place, port)
            for rank, known in enumerate(keys)
            for place, port in enumerate(_index()[known])
        )
    )
    return [port for *_, port in ranked]


def distinct(ports: Iterable[ListedPort]) -> tuple[ListedPort, ...]:
    kept: list[ListedPort] = []
    for port in ports:
        if all(apart_nm(port.position, other.position) > SAME_PORT_NM for other in kept):
            kept.append(port)
    return tuple(kept)


def described(port: ListedPort) -> str:
    """Like `Portland, Oregon, United States (USPDX)`."""
    country, subdivision = _region_codes(port)
    regions = map(_region_name, (subdivision, country) if country in ("US", "CA", "AU") else (country,))
    return f"{', '.join(dict.fromkeys(filter(None, [port.name, *regions])))} ({port.code})"


def _region_name(code: str) -> str:
    return _PARTS.split(region_names().get(code, ""))[0].strip().title().removesuffix(" Of America")


def _region_codes(port: ListedPort) -> tuple[str, str]:
    entry = location(port.code)
    return port.code[:2], f"{port.code[:2]}-{entry.subdivision if entry else ''}"


def _regions(port: ListedPort) -> set[str]:
    country, subdivision = _region_codes(port)
    names = (_region_name(code) for code in (country, subdivision))
    return {name_key(name) for name in (country, subdivision[3:], _COUNTRY_NAMES.get(country, ""), *names)}


@cache
def _customary() -> dict[str, ListedPort]:
    entries = (entry.strip().rpartition(" ") for entry in _CUSTOMARY.split(","))
    return {name_key(name): ports_under(code)[0] for name, _, code in entries}


@cache
def _index() -> dict[str, list[ListedPort]]:
    # searoute also lists hundreds of inland towns of the United States,
    # which UN/LOCODE does not count as ports.
    named = [
        (port.name, port)
        for code, ports in main_ports().items()
        for port in ports
        if location(code) or not code.startswith("US")
    ]
    named += [
        (entry.name, port)
        for code, entry in un_ports().items()
        for port in ports_under(code)[:1]
        if not entry.position
        or entry.position == port.position
        or apart_nm(entry.position, port.position) <= SAME_PORT_NM
    ]
    # `Skoldvik (Kilpilahti)` and `Heroya/Porsgrunn` answer to either part too, after ports of just that name.
    named += [(part, port) for name, port in named for part in _PARTS.split(name) if part != name]
    index: dict[str, list[ListedPort]] = defaultdict(list)
    for name, port in named:
        if len(key := name_key(name)) >= _SHORTEST_NAME and port not in index[key]:
            index[key].append(port)
    for key, port in _customary().items():
        index[key] = list(dict.fromkeys([port, *index[key]]))
    return dict(index)

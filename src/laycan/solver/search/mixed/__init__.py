"""`auto` for whatever the tramp search does not cover and that has cargoes or pairs.

The network search plans all the work together. The tramp search, which is far quicker at cargoes and pairs,
gives it plans to begin from, and at the end tries to make more of the vessels that the network leaves free.
"""

from laycan.solver.search.mixed.phases import search

__all__ = ["search"]

"""Full cargoes on direct voyages, as in LNG and crude: one list of voyages, annealed.

`coverage.covers` says which problems it takes, and imports no Numba. `searching.search` is the method.
"""

"""What the compiled searches share, and all that touches Numba.

A search uses `decorators`, `variants`, `tables`, `random_draws`, `budget`, `cooling` and `threads`. The other
modules reach into Numba's private parts. What they earn, by `benchmarks.compilation` (CPU time on a busy
machine, good to about a quarter):

- `borrowing`: without it, compiling takes 2.6 times as long, and the search runs at 0.6 of its speed.
- `linking`: without `ForLinkingOnly`, compiling takes 2.1 times as long; without `widening`, 1.2 times.
- `indexing`: without it the search ran at 0.76 of its speed in one trial, and no slower in a shorter one.
- Counting references in subroutines: the search runs at 0.87 of its speed.
- `cache` is there for correctness, and `variants` spares plain problems the compilation of speeds.
"""

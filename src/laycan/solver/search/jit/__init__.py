"""What the compiled searches share, and all that touches Numba.

A search uses `decorators`, `tables`, `random_draws`, `budget`, `cooling` and `threads`. The other modules
reach into Numba's private parts, and only these six import them.
"""

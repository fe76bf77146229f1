"""All that touches Numba: what the compiled searches share."""

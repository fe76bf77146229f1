"""Compiled routes, and the moves on them that every heuristic is built from."""

"""Splits the arc-flow model into small parts, most promising first, by listing every route of each vessel.

The model's own linear relaxation is weak. A listed route is priced exactly and timed hopefully, so a set of
routes bounds the plans that follow them far more closely, and few sets are left for the model to solve.
"""

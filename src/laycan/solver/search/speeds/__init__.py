"""The best speeds, ways and start times for one vessel's operations in a given order.

The route becomes a *chain* of events, each the start of something that takes time. `allotting` shares the
spare hours among the passages as if every cost curve were convex and every port open, and `branching` splits
the problem wherever that was not so. Searches call these from their kernels.
"""

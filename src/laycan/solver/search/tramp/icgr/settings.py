"""ICGR's parameters."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    # Given in the paper.
    alns_iterations: int = 1000
    cluster_segment: int = 20
    grid_points: int = 100

    # Named in the paper without a value.
    initial_iterations: int = 5
    main_iterations: int = 100
    clusters: int = 10
    cluster_reaction: float = 0.3

    # The paper enumerates these, and they grow exponentially. Past the bounds they are sampled.
    most_feasibility_trials: int = 100
    most_splits_per_pair: int = 500
    most_combinations: int = 5000

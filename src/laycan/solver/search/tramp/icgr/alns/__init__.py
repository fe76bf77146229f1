"""Algorithm 3.5: adaptive large neighbourhood search for a pure cargo routing problem."""

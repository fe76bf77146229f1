"""A plain library: scenario in, checked plan out."""

"""Chooses among routes: the linear program of column generation, and exact set partitioning."""

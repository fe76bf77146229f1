"""The documents users send and receive, and the resolved problem that searches read."""

"""Finds the routes that are worth most at given prices, and lists all those within a gap of the best."""

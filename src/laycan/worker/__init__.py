"""Runs jobs, recovers lost ones, and starts scheduled ones."""

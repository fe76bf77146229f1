"""Thin routes. Each reads a request, calls one service and shapes the answer."""

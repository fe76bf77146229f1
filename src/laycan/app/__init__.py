"""The service: HTTP routes, settings and storage."""

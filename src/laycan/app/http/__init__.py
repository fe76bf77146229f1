"""What every request passes through: ids and logs, access, bodies, errors, OpenAPI."""

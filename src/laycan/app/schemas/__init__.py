"""The requests and responses of the API, around the solver's documents."""

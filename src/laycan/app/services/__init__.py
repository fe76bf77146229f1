"""What the routes do: they join the store to the work on documents."""

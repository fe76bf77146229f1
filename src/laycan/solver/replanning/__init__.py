"""From a baseline plan and reported actuals to history, and to the problem that is left."""

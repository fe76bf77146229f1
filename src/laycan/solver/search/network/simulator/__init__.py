"""The compiled voyage simulator that `auto` and both genetic algorithms share."""

"""The benchmark instances as each open routing solver can best be told them."""

"""Methods for cargoes and inventory pairs."""

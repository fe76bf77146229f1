"""A package, so that its tests share one browser and one service, which end with the last of them."""

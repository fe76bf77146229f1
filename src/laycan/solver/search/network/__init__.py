"""Methods for distribution networks: any vessel may carry a product from any supplier to any consumer."""

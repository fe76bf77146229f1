"""What the two `exact` methods share: parts of their models, and the running of a proof."""

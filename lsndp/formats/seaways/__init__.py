"""Routes over the world's shipping lanes: distances for costing, and lines for maps."""

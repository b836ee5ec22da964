"""The world's seas and countries: distances for costing, lines for maps, and where ports lie."""

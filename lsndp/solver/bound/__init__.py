"""An upper bound on the profit of every network, from a linear relaxation of the design problem."""

"""The neural networks in torch: the graph network, and those that choose a service."""

"""Training a policy to build networks, by PPO and by imitating the search."""

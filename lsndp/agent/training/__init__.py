"""Training a policy, by PPO and by imitating the search."""

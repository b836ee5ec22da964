"""The learning agent: its environment, policies, training and checkpoints."""

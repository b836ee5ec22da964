"""From weeks of noisy demand to each lane's level and spread. It does no I/O."""

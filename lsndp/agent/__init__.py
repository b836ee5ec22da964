"""Private. The learning agent: its environment, policy, training and checkpoints."""

from lsndp.agent.environment import NetworkDesignEnv
from lsndp.agent.proposal import propose
from lsndp.agent.training import TrainingProgress, TrainingResult, train

__all__ = ["NetworkDesignEnv", "TrainingProgress", "TrainingResult", "propose", "train"]

"""Registers the Gymnasium environments, which `docs/environment.md` describes.

>>> import gymnasium, lsndp
>>> env = gymnasium.make("lsndp.envs:NetworkDesign-v0", instance=lsndp.read_instance("example"))
"""

import gymnasium

__all__: list[str] = []

gymnasium.register(
    "NetworkDesign-v0",
    entry_point="lsndp.agent.environment:NetworkDesignEnv",
    vector_entry_point="lsndp.agent.environment:ChoiceByChoice",
)
gymnasium.register(
    "NetworkEditing-v0", entry_point="lsndp.agent.editing.edit_environment:NetworkEditingEnv"
)

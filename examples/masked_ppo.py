"""Trains sb3-contrib's masked PPO on the environment: ``python examples/masked_ppo.py``."""

import gymnasium
from sb3_contrib import MaskablePPO

import lsndp


def train(env: gymnasium.Env, steps: int) -> MaskablePPO:
    """A step is one choice, and the library finds the masks through ``action_masks()``."""
    model = MaskablePPO("MultiInputPolicy", env, n_steps=256, n_epochs=4, gamma=1.0, seed=0)
    return model.learn(steps)


def sample(model: MaskablePPO, env: gymnasium.Env) -> lsndp.Network:
    """Play one episode, and return its result."""
    (observation, _), terminated = env.reset(), False
    while not terminated:
        action, _ = model.predict(observation, action_masks=observation["action_mask"])
        observation, _, terminated, _, _ = env.step(action)
    return env.get_wrapper_attr("best_network")()


if __name__ == "__main__":
    line = lsndp.read_instance("example")
    env = gymnasium.make("lsndp.envs:NetworkDesign-v0", instance=line, perturb=0.1)
    for steps in (0, 8192):
        model = train(env, steps)
        profits = [lsndp.evaluate(line, sample(model, env)).profit_usd for _ in range(20)]
        print(f"After {steps:,} steps, 20 networks average {sum(profits) / 20:,.0f} USD a week")

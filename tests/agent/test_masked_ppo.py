import gymnasium

from examples import masked_ppo
from lsndp.solver import violations


def test_the_example_trains_another_librarys_ppo_on_legal_actions_alone(example):
    illegal = []

    class Watched(gymnasium.Wrapper):
        def step(self, action):
            result = super().step(action)
            illegal.append(result[4]["illegal"])
            return result

    env = Watched(gymnasium.make("lsndp.envs:NetworkDesign-v0", instance=example, perturb=0.1))
    untrained, trained = (masked_ppo.train(env, steps) for steps in (0, 256))
    assert illegal == [False] * 256
    assert not trained.policy.action_net.weight.equal(untrained.policy.action_net.weight)
    network = masked_ppo.sample(trained, env)
    assert (len(illegal) > 256, any(illegal)) == (True, False)
    assert violations(example, network) == []

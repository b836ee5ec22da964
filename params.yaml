# The parameters of dvc.yaml. Counts stand in place of time limits, so that a result repeats.
instance: lsndp/formats/example  # a folder, so that DVC sees its files change
rules: timed
perturb:
  level: 0.1
  seed: 0
train:
  updates: 20
  perturb: 0.1
  seed: 0
design:
  iterations: 20000
  samples: 100
  threads: 2
  seed: 0
evaluate:
  flow: exact

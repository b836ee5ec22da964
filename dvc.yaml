# One experiment, from a feed to a scored network: `make repro`.
stages:
  validate:
    cmd: >-
      mkdir -p experiment &&
      lsndp validate ${instance} --json > experiment/validation.json
    deps:
      - ${instance}
    outs:
      - experiment/validation.json

  perturb:
    cmd: lsndp perturb ${instance} ${perturb} --out experiment/demand.csv
    deps:
      - ${instance}
      - experiment/validation.json
    outs:
      - experiment/demand.csv

  train:
    cmd: >-
      lsndp train ${instance} --rules ${rules} --demand experiment/demand.csv ${train}
      --out experiment/model &&
      mv experiment/model/dvclive experiment/training
    deps:
      - ${instance}
      - experiment/demand.csv
    outs:
      - experiment/model
      - experiment/training

  design:
    cmd: >-
      lsndp design ${instance} --rules ${rules} --demand experiment/demand.csv ${design}
      --model experiment/model --out experiment/network.json
    deps:
      - ${instance}
      - experiment/demand.csv
      - experiment/model
    outs:
      - experiment/network.json

  evaluate:
    cmd: >-
      lsndp evaluate ${instance} experiment/network.json --rules ${rules}
      --demand experiment/demand.csv ${evaluate} --json > experiment/evaluation.json &&
      python tools/metrics.py experiment
    deps:
      - ${instance}
      - tools/metrics.py
      - experiment/demand.csv
      - experiment/network.json
    outs:
      - experiment/evaluation.json
      - experiment/account.json
    metrics:
      - experiment/metrics.json

plots:
  - Training:
      x: step
      y:
        experiment/training/plots/metrics/mean_profit_usd.tsv: mean_profit_usd
        experiment/training/plots/metrics/validation_profit_usd.tsv: validation_profit_usd
      y_label: USD per week
  - experiment/account.json:
      title: The weekly account
      template: bar_horizontal
      x: usd
      y: line

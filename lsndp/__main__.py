"""``python -m lsndp``."""

from lsndp.cli import main

main()

"""The steps from a demand feed to a published design, which the commands and the DAGs share."""

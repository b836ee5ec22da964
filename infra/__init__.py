"""What it takes to deploy the DAGs, on one machine or with Compose."""

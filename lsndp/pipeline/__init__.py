"""The steps of the job. The commands and the DAG call the same ones."""

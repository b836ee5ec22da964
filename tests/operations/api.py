"""Airflow's REST API."""

import httpx


def airflow_client(url, password):
    client = httpx.Client(base_url=url, trust_env=False, timeout=60)
    answer = client.post("/auth/token", json={"username": "admin", "password": password})
    client.headers["Authorization"] = f"Bearer {answer.raise_for_status().json()['access_token']}"
    return client


class AirflowApi:
    """For a stack whose ``api`` is an `airflow_client`."""

    def runs(self, dag):
        return self.api.get(f"/api/v2/dags/{dag}/dagRuns").raise_for_status().json()["dag_runs"]

    def set_paused(self, dag, paused):
        self.api.patch(f"/api/v2/dags/{dag}", json={"is_paused": paused}).raise_for_status()

    def tasks(self, dag, task, run="~"):
        """Task instances, by Airflow's REST API."""
        path = f"/api/v2/dags/{dag}/dagRuns/{run}/taskInstances"
        return self.api.get(path, params={"task_id": task}).json().get("task_instances", [])

    def trigger(self, dag, **conf):
        """Start a DAG run, and return a function that gives its state once it has ended."""
        body = {"logical_date": None, "conf": conf}
        started = self.api.post(f"/api/v2/dags/{dag}/dagRuns", json=body).raise_for_status()
        path = f"/api/v2/dags/{dag}/dagRuns/{started.json()['dag_run_id']}"
        return lambda: {self.api.get(path).json()["state"]} & {"success", "failed"}

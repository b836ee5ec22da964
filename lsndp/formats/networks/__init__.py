"""Networks on disk: our JSON, and LINERLIB's two formats."""

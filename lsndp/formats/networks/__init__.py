"""Networks on disk: planners' sheets, our JSON, and LINERLIB's two formats."""

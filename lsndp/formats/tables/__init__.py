"""Tables in and out: delimited text, workbooks, Parquet and DataFrames become rows of cells.

Nothing here knows of ports, vessels or cargo: a caller describes the columns that it wants.
"""

"""Tables in and out: delimited text, workbooks and Parquet become rows of typed cells."""

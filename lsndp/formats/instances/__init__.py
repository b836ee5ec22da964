"""Reading and writing instances: folders, DataFrames, LINERLIB's layout, and demand feeds."""

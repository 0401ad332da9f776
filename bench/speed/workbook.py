"""Saves the first rows of the brewery table as a workbook: workbook.py OUT BREWERY_CSV ROWS."""

import sys

import pandas as pd

out, source, rows = sys.argv[1:]
with open(out, "wb") as file:
    pd.read_csv(source, nrows=int(rows), parse_dates=["Brew_Date"]).to_excel(file, index=False, engine="openpyxl")

"""Writes a benchmark's numbers as Parquet: inputs.py OUT BREWERY_CSV for the points, or OUT ROWS for two classes."""

import sys

import pandas as pd
from sklearn.datasets import make_classification

from study import CLUSTER_COLUMNS, TEST_ROWS

out, source = sys.argv[1:]
if source.isdigit():
    x, y = make_classification(
        int(source) + TEST_ROWS, 30, n_informative=15, n_redundant=5, n_clusters_per_class=8, flip_y=0.05, random_state=1
    )
    table = pd.DataFrame(x).add_prefix("x").assign(y=y.astype(float))
else:
    table = pd.read_csv(source, usecols=CLUSTER_COLUMNS)
    table = (table - table.mean()) / table.std()
table.to_parquet(out, index=False)

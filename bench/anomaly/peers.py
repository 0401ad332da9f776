"""Scores one table's rows as scikit-learn's users usually do, and measures those scores and Stockpot's against its labels.

Reads one job as JSON on stdin (see ranking.ts) and prints the AUCs as JSON.
"""

import json
import sys

import numpy as np
import pandas as pd
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score
from sklearn.neighbors import NearestNeighbors
from sklearn.preprocessing import StandardScaler

job = json.load(sys.stdin)
columns = pd.get_dummies(pd.read_csv(job["file"])).astype(float)
rows = StandardScaler().fit_transform(columns.fillna(columns.median()))

found = {
    "stockpot": [job["scores"]],
    "forest": [-IsolationForest(random_state=seed).fit(rows).score_samples(rows) for seed in range(5)],
    "neighbours": [NearestNeighbors(n_neighbors=20).fit(rows).kneighbors()[0].mean(axis=1)],
}
print(json.dumps({name: np.mean([roc_auc_score(job["odd"], scores) for scores in runs]) for name, runs in found.items()}))

"""Scores the peers, with their default settings, on the splits that Stockpot was tested on.

Reads one job as JSON on stdin (see accuracy.ts) and prints the scores as JSON.
"""

import json
import sys

import lightgbm
import numpy as np
import pandas as pd
from sklearn import dummy, ensemble, linear_model, metrics
from sklearn.compose import make_column_transformer
from sklearn.impute import SimpleImputer
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

job = json.load(sys.stdin)
classify = job["classes"] > 0
y = np.array(job["y"], dtype=float)

# Every column but free text: categories as categories, dates as numbers, and row numbers left in.
table = pd.concat([pd.read_parquet(path) for path in job["files"]], ignore_index=True)
x = pd.DataFrame()
for position, kind in job["features"]:
    cells = table.iloc[:, position]
    if kind == "category":
        x[f"c{position}"] = cells.astype("category")
    elif kind == "date":
        x[f"c{position}"] = (pd.to_datetime(cells, utc=True) - pd.Timestamp(0, tz="UTC")).dt.total_seconds()
    else:
        x[f"c{position}"] = cells.astype(float)
categories = list(x.select_dtypes("category"))
numbers = [name for name in x if name not in categories]


def one_hot(for_numbers, model):
    encoder = OneHotEncoder(handle_unknown="ignore", sparse_output=False)
    return make_pipeline(make_column_transformer((encoder, categories), (for_numbers, numbers)), model)


def peers():
    scaled = make_pipeline(SimpleImputer(strategy="median"), StandardScaler())
    forest = ensemble.RandomForestClassifier if classify else ensemble.RandomForestRegressor
    boosting = ensemble.HistGradientBoostingClassifier if classify else ensemble.HistGradientBoostingRegressor
    light = lightgbm.LGBMClassifier if classify else lightgbm.LGBMRegressor
    return {
        "baseline": dummy.DummyClassifier() if classify else dummy.DummyRegressor(),
        "linear": one_hot(scaled, linear_model.LogisticRegression(max_iter=2000) if classify else linear_model.Ridge()),
        "forest": one_hot("passthrough", forest(random_state=0)),
        "boosting": boosting(random_state=0),
        "lightgbm": light(random_state=0, verbose=-1, n_jobs=1),
    }


def auc(folds):
    """As Stockpot defines it: each class against the rest, over the pairs of rows that share a fold."""
    areas = []
    for label in [1] if job["classes"] == 2 else range(job["classes"]):
        parts = [(actual == label, predicted[:, label]) for actual, predicted in folds]
        pairs = [own.sum() * (~own).sum() for own, _ in parts]
        areas.append(np.average([metrics.roc_auc_score(*part) for part in parts], weights=pairs))
    return np.mean(areas)


tested = {}
for split in job["splits"]:
    train, test = split["train"], split["test"]
    for name, model in peers().items():
        model.fit(x.iloc[train], y[train])
        predicted = model.predict_proba(x.iloc[test]) if classify else model.predict(x.iloc[test])
        tested.setdefault(name, []).append((y[test], predicted))

scores = {}
for name, folds in tested.items():
    actual, predicted = (np.concatenate(part) for part in zip(*folds))
    if classify:
        scores[name] = {"auc": auc(folds), "log_loss": metrics.log_loss(actual, predicted)}
    else:
        scores[name] = {"rmse": metrics.root_mean_squared_error(actual, predicted)}
print(json.dumps(scores))

"""Runs AutoGluon on one core as the stored peer was run, and prints its loss and CPU seconds as JSON.

Usage: autogluon_time.py FILE TARGET TASK
"""

import json
import os
import sys
import tempfile
import time

for pool in ("OMP", "OPENBLAS", "MKL"):
    os.environ[f"{pool}_NUM_THREADS"] = "1"

import numpy as np
import pandas as pd
from autogluon.tabular import TabularPredictor

MODELS = {"GBM": [{}, {"extra_trees": True, "ag_args": {"name_suffix": "XT"}}], "CAT": {}, "XT": {}, "NN_TORCH": {}}

file, target, task = sys.argv[1:]
table = pd.read_csv(file)
held_out = np.arange(len(table)) % 4 == 0
train, test = (part.dropna(subset=[target]) for part in (table[~held_out], table[held_out]))

with tempfile.TemporaryDirectory() as folder:
    start = time.process_time()
    predictor = TabularPredictor(target, problem_type=task, path=os.path.join(folder, "models"), verbosity=0).fit(
        train,
        hyperparameters=MODELS,
        num_bag_folds=5,
        time_limit=120,
        num_cpus=1,
        ag_args_ensemble={"fold_fitting_strategy": "sequential_local"},
    )
    if task == "regression":
        loss = np.sqrt(np.mean((predictor.predict(test) - test[target]) ** 2))
    else:
        shares = predictor.predict_proba(test)
        given = shares.to_numpy()[np.arange(len(test)), shares.columns.get_indexer(test[target])]
        loss = -np.mean(np.log(np.maximum(given, 1e-6)))
    seconds = time.process_time() - start
    print(json.dumps({"loss": float(loss), "cpu_s": seconds, "models": predictor.model_names()}))

"""What the peers share: the brewery study's columns, and how a result is handed back."""

import json
import time

TEST_ROWS = 50_000
KS = range(2, 41)
CLUSTER_COLUMNS = ["Temperature", "Fermentation_Time", "pH_Level", "Alcohol_Content", "Bitterness", "Color"]
CATEGORIES = ["Beer_Style", "Malt_Type", "Hops_Type"]
NUMBERS = CLUSTER_COLUMNS + ["Gravity", "Malt_Ratio", "Hops_Ratio", "Malt_Hops_Ratio", "Derived_Initial_pH"]
PAIRS = ["Temperature", "pH_Level", "Gravity", "Alcohol_Content", "Quality_Score"]
TARGET = "Quality_Score"


def timed(work):
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def report(seconds, quality):
    print(json.dumps({"seconds": seconds, "quality": quality}))


def draw_brewery(folder, sample, sweep, correlations):
    """The study's charts, from a pandas sample that has `cluster`, `pc1` and `pc2`."""
    import matplotlib

    matplotlib.use("agg")
    import matplotlib.pyplot as plt
    import pandas as pd

    figure, axes = plt.subplots(4, 4, figsize=(20, 16))
    axes = list(axes.flat)
    axes[0].imshow(correlations)
    for i in (0, 1):
        axes[1 + i].plot(KS, [scores[i] for scores in sweep])
    axes[3].scatter(sample.pc1, sample.pc2, c=sample.cluster, s=2)
    axes[4].hexbin(sample.Derived_Initial_pH, sample[TARGET])
    by_style = [part for _, part in sample.groupby("Beer_Style").Fermentation_Time]
    axes[5].boxplot(by_style)
    axes[6].violinplot(by_style)
    for axis, column in zip(axes[7:], CLUSTER_COLUMNS + [TARGET]):
        axis.boxplot([part for _, part in sample.groupby("cluster")[column]])
    figure.savefig(f"{folder}/brewery.png")
    pd.plotting.scatter_matrix(sample[PAIRS].head(400))
    plt.savefig(f"{folder}/pairs.png")

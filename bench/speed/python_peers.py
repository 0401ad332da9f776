"""The jobs in pandas, scikit-learn and LightGBM: python_peers.py JOB INPUT FOLDER. Each imports only what it uses."""

import sys
import zipfile

import numpy as np
import pandas as pd

from study import CATEGORIES, CLUSTER_COLUMNS, KS, NUMBERS, TARGET, TEST_ROWS, draw_brewery, report, timed

job, path, folder = sys.argv[1:]


def silhouette(x, model):
    """The squared-Euclidean form, in O(rows × k). scikit-learn's own is quadratic, and would take hours."""
    labels, rows = model.labels_, np.arange(len(x))
    squared = model.transform(x)
    squared **= 2
    sizes = np.bincount(labels)
    squared += np.bincount(labels, squared[rows, labels]) / sizes
    own = squared[rows, labels] * sizes[labels] / (sizes[labels] - 1)
    squared[rows, labels] = np.inf
    other = squared.min(axis=1)
    return float(((other - own) / np.maximum(own, other)).mean())


def sweep_of(x):
    from sklearn.cluster import KMeans

    models = (KMeans(k, random_state=1).fit(x) for k in KS)
    return [(model.inertia_, silhouette(x, model), model.labels_.astype(np.int8)) for model in models]


def points():
    return np.ascontiguousarray(pd.read_parquet(path))


def kmeans():
    from sklearn.cluster import KMeans

    x = points()
    report(*timed(lambda: KMeans(32, init=x[:32], n_init=1, max_iter=20, tol=0).fit(x).inertia_))


def sweep():
    import sklearn.cluster  # noqa: F401  (not timed)

    x = points()
    report(*timed(lambda: [wssse for wssse, *_ in sweep_of(x)]))


def classify(model):
    from sklearn.metrics import roc_auc_score

    table = pd.read_parquet(path).to_numpy()
    train, test = table[:-TEST_ROWS], table[-TEST_ROWS:]
    seconds, _ = timed(lambda: model.fit(train[:, :-1], train[:, -1]))
    report(seconds, roc_auc_score(test[:, -1], model.predict_proba(test[:, :-1])[:, 1]))


def forest():
    from sklearn.ensemble import RandomForestClassifier

    classify(RandomForestClassifier(100, n_jobs=-1, random_state=1))


def boosting():
    from lightgbm import LGBMClassifier

    classify(LGBMClassifier(n_estimators=200, num_leaves=31, min_child_samples=20, reg_lambda=1, n_jobs=-1, verbose=-1))


def sales():
    from lightgbm import LGBMRegressor

    def read(file):
        table = pd.read_csv(file, engine="pyarrow", dtype={"shop": "category", "item": "category"})
        return table, table.pop("y")

    def fit():
        x, y = read(path)
        return len(y), LGBMRegressor(n_estimators=500, num_leaves=127, n_jobs=-1, verbose=-1).fit(x, y)

    seconds, (rows, model) = timed(fit)
    x, y = read(f"{folder}/new-sales.csv")
    report(seconds, [float(np.sqrt(((model.predict(x) - y) ** 2).mean())), rows])


def workbook():
    seconds, table = timed(lambda: pd.read_excel(path, engine="openpyxl"))
    sums = [table.size, table.Volume_Produced.sum(), table.Total_Sales.max(), table.Brew_Date.max().timestamp()]
    report(seconds, [float(value) for value in sums])


def brewery():
    from sklearn.decomposition import PCA
    from sklearn.ensemble import HistGradientBoostingRegressor, RandomForestRegressor
    from sklearn.model_selection import train_test_split
    from sklearn.preprocessing import scale

    table = pd.read_csv(path, engine="pyarrow")
    ratios = table.Ingredient_Ratio.astype("category")
    parts = ratios.cat.categories.to_series().str.split(":", expand=True).astype(float).to_numpy()
    table[["Water_Ratio", "Malt_Ratio", "Hops_Ratio"]] = parts[ratios.cat.codes]
    table["Malt_Hops_Ratio"] = table.Malt_Ratio / table.Hops_Ratio
    table["Malt_Type"] = np.digitize(table.Color, [10, 20, 30])
    table["Hops_Type"] = np.digitize(table.Bitterness, [20, 40], right=True)
    malt = np.array([0.1, 0.2, 0.15, 0.05])[table.Malt_Type] * table.Malt_Ratio
    hops = np.array([0.05, 0.1, 0.2])[table.Hops_Type] * table.Hops_Ratio
    table["Derived_Initial_pH"] = table.pH_Level - np.log10(malt + hops)
    summary, correlations = table.describe(), table.corr(numeric_only=True)

    x = np.ascontiguousarray(scale(table[CLUSTER_COLUMNS]))
    scores = sweep_of(x)
    table["cluster"] = max(scores, key=lambda entry: entry[1])[2]
    table[["pc1", "pc2"]] = PCA(2).fit_transform(x)

    features = pd.get_dummies(table[NUMBERS + CATEGORIES], columns=CATEGORIES)
    train_x, test_x, train_y, test_y = train_test_split(features, table[TARGET], test_size=0.2, random_state=1)
    # Stockpot too compares its forests on 100,000 rows.
    sampled = RandomForestRegressor(
        100, min_samples_leaf=5, max_features=0.33, max_samples=min(100_000, len(train_y)), n_jobs=-1, random_state=1
    )
    models = [sampled, HistGradientBoostingRegressor(random_state=1)]
    best = max(models, key=lambda model: model.fit(train_x, train_y).score(test_x, test_y))
    table["prediction"] = best.predict(features)

    groups = [table[name] for name in CATEGORIES] + [pd.cut(table.Malt_Hops_Ratio, 10)]
    means = [table.groupby(by)[TARGET].agg(["mean", "sem"]) for by in groups]
    draw_brewery(folder, table.sample(min(len(table), 20_000), random_state=1), scores, correlations)
    table.to_parquet(f"{folder}/brewery.parquet")
    with open(f"{folder}/brewery.html", "w") as page:
        page.writelines(part.to_html() for part in [summary, *means])


def wholesale():
    from sklearn.cluster import KMeans

    table = pd.read_csv(path)
    spending = table.iloc[:, 2:]
    model = KMeans(3, n_init=10, random_state=1).fit(spending)
    table.assign(cluster=model.labels_).to_csv(f"{folder}/wholesale.csv")
    print(table.describe(), model.inertia_, model.cluster_centers_)


def desserts():
    from sklearn.ensemble import HistGradientBoostingClassifier, RandomForestClassifier
    from sklearn.linear_model import LogisticRegression
    from sklearn.metrics import roc_auc_score
    from sklearn.model_selection import cross_val_score, train_test_split

    table = pd.read_csv(zipfile.ZipFile(path).open("epi_r.csv")).drop_duplicates()
    y = table.pop("dessert")
    calories = table.calories.replace(0, np.nan)
    x = table.drop(columns="title").assign(protein_share=table.protein * 4 / calories, fat_share=table.fat * 9 / calories)
    capped = ["calories", "protein", "fat", "sodium", "protein_share", "fat_share"]
    x[capped] = x[capped].clip(upper=x[capped].quantile(0.99), axis=1)
    x = x.fillna(x.mean()).loc[:, x.sum() >= 10]
    x = ((x - x.min()) / (x.max() - x.min())).to_numpy()
    linear = LogisticRegression(max_iter=1000)
    print(cross_val_score(linear, x, y, scoring="roc_auc", n_jobs=-1).mean(), linear.fit(x, y).coef_.max())
    train_x, test_x, train_y, test_y = train_test_split(x, y, test_size=0.2, stratify=y, random_state=1)
    models = [linear, RandomForestClassifier(n_jobs=-1), HistGradientBoostingClassifier()]
    best = max(models, key=lambda model: roc_auc_score(test_y, model.fit(train_x, train_y).predict_proba(test_x)[:, 1]))
    print(best.fit(x, y).predict_proba(x).mean())


globals()[job]()

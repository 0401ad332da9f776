"""The jobs in PySpark, on every core of this machine: spark_peers.py JOB INPUT FOLDER."""

import os
import sys

from study import CATEGORIES, CLUSTER_COLUMNS, KS, NUMBERS, TARGET, draw_brewery, report, timed

os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost", PYSPARK_PYTHON=sys.executable)

from pyspark.ml import Pipeline
from pyspark.ml.clustering import KMeans
from pyspark.ml.evaluation import ClusteringEvaluator, RegressionEvaluator
from pyspark.ml.feature import PCA, OneHotEncoder, StandardScaler, StringIndexer, VectorAssembler
from pyspark.ml.functions import vector_to_array
from pyspark.ml.regression import GBTRegressor, RandomForestRegressor
from pyspark.ml.stat import Correlation
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

job, path, folder = sys.argv[1:]
cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
spark = (
    SparkSession.builder.master(f"local[{cores}]")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.memory", "8g")
    .config("spark.sql.shuffle.partitions", cores)
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .getOrCreate()
)


def sweep_of(points):
    evaluator = ClusteringEvaluator(predictionCol="cluster")
    models = (KMeans(k=k, seed=1, predictionCol="cluster").fit(points) for k in KS)
    return [(model.summary.trainingCost, evaluator.evaluate(model.transform(points)), model) for model in models]


def sweep():
    table = spark.read.parquet(path).repartition(cores)
    points = VectorAssembler(inputCols=table.columns, outputCol="features").transform(table).select("features").cache()
    points.count()
    report(*timed(lambda: [wssse for wssse, *_ in sweep_of(points)]))


def brewery():
    table = spark.read.csv(path, header=True, inferSchema=True, samplingRatio=0.01)
    ratio = sql.split("Ingredient_Ratio", ":")
    table = table.withColumns({f"{name}_Ratio": ratio[i].cast("double") for i, name in enumerate(["Water", "Malt", "Hops"])})
    table = table.selectExpr(
        "*",
        "Malt_Ratio / Hops_Ratio as Malt_Hops_Ratio",
        "case when Color < 10 then 0.1 when Color < 20 then 0.2 when Color < 30 then 0.15 else 0.05 end as Malt_Type",
        "case when Bitterness > 40 then 0.2 when Bitterness > 20 then 0.1 else 0.05 end as Hops_Type",
    )
    acidity = sql.expr("pH_Level - log10(Malt_Type * Malt_Ratio + Hops_Type * Hops_Ratio)")
    table = table.withColumn("Derived_Initial_pH", acidity).cache()
    summary = table.describe().toPandas()

    indexed, encoded = [f"{name}_index" for name in CATEGORIES], [f"{name}_hot" for name in CATEGORIES]
    steps = [
        VectorAssembler(inputCols=NUMBERS + [TARGET], outputCol="numbers"),
        VectorAssembler(inputCols=CLUSTER_COLUMNS, outputCol="raw"),
        StandardScaler(inputCol="raw", outputCol="features", withMean=True),
        PCA(k=2, inputCol="features", outputCol="pca"),
        StringIndexer(inputCols=CATEGORIES, outputCols=indexed),
        OneHotEncoder(inputCols=indexed, outputCols=encoded),
        VectorAssembler(inputCols=NUMBERS + encoded, outputCol="inputs"),
    ]
    prepared = Pipeline(stages=steps).fit(table).transform(table)
    correlations = Correlation.corr(prepared, "numbers").head()[0].toArray()
    scores = sweep_of(prepared.select("features").cache())

    train, test = prepared.select("inputs", TARGET).cache().randomSplit([0.8, 0.2], seed=1)
    shared = {"featuresCol": "inputs", "labelCol": TARGET, "seed": 1}
    learners = [RandomForestRegressor(numTrees=100, subsamplingRate=0.125, **shared), GBTRegressor(**shared)]
    evaluator = RegressionEvaluator(labelCol=TARGET)
    best = min((learner.fit(train) for learner in learners), key=lambda model: evaluator.evaluate(model.transform(test)))

    clustered = max(scores, key=lambda entry: entry[1])[2].transform(prepared)
    components = [vector_to_array("pca")[i].alias(f"pc{i + 1}") for i in (0, 1)]
    scored = best.transform(clustered).select(*table.columns, "cluster", "prediction", *components).cache()
    groups = CATEGORIES + [sql.floor(sql.col("Malt_Hops_Ratio") * 2)]
    means = [scored.groupBy(by).agg(sql.mean(TARGET), sql.std(TARGET), sql.count(TARGET)).toPandas() for by in groups]
    draw_brewery(folder, scored.sample(min(1.0, 20_000 / scored.count()), seed=1).toPandas(), scores, correlations)
    scored.write.parquet(f"{folder}/spark", mode="overwrite")
    with open(f"{folder}/spark.html", "w") as page:
        page.writelines(part.to_html() for part in [summary, *means])


globals()[job]()
spark.stop()

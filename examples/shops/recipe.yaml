# A year of invented daily sales in three shops. The last four weeks have their offers planned, and nothing sold yet.
#
#   stockpot run examples/shops/sales.csv --recipe examples/shops/recipe.yaml
analyses:
  sales: { task: forecast, target: sold, time: day, series: shop, horizon: 28, known: [offer] }

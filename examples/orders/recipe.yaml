# Which orders are odd, and why?
# Data: orders.csv beside this file. It is synthetic, made by generate.ts, which plants seven faults.
#   stockpot run examples/orders/orders.csv --recipe examples/orders/recipe.yaml
analyses:
  anomalies: { task: anomaly }

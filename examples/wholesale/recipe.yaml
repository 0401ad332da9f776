# Which customers of a wholesale distributor buy alike?
# Data: "Wholesale customers" by Margarida Cardoso, UCI Machine Learning Repository (440 rows).
#
#   stockpot run wholesale.csv --recipe examples/wholesale/recipe.yaml

analyses:
  segments:
    task: cluster
    columns: [Fresh, Milk, Grocery, Frozen, Detergents_Paper, Delicassen]
    k: 3
    scale: none # all six are yearly spending in one currency, so they compare as they are

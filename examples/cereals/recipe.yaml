# Which breakfast cereals are alike, and does the nutrition label give the maker away?
# Data: "80 Cereals" (77 rows), from the 1993 ASA Statistical Graphics Exposition, as cleaned by Petra Isenberg,
# Pierre Dragicevic and Yvonne Jansen.
#
#   stockpot run cereal.csv --recipe examples/cereals/recipe.yaml
#
# The copy with semicolons runs too. Its row of type names is recognised and set aside without a key.
# The file writes a missing value as -1. The study left those in; `read: { missing: [-1] }` would blank them.

# In that copy a spreadsheet has damaged the ratings: 68.402973 became 68.402.973. Reading them as text and taking
# out any second point gives the same numbers from both files.
read:
  columns:
    rating: { type: text }
derive:
  rating: cast(regexp_replace(rating, '(\.\d+)\.', '\1') as double)

analyses:
  kmeans:
    task: cluster
    # &numbers names this list, so that *numbers can repeat it below.
    columns:
      &numbers [calories, protein, fat, sodium, fiber, carbo, sugars, potass, vitamins, shelf, weight, cups, rating]
    k: 3
    scale: none

  bisecting:
    task: cluster
    columns: *numbers
    k: 3
    scale: none
    models: [bisecting]

  # Every combination in the grid is tried by cross-validation.
  maker:
    task: classify
    target: mfr
    columns: *numbers
    models: [forest]
    tuning:
      grid:
        forest: { trees: 100, max_depth: [3, 5, 10], min_leaf: [1, 3], column_share: 0.3 }

  # The study also predicted the maker's position in a list, as if it were a quantity.
  maker_index:
    task: regress
    target: mfr
    columns: *numbers
    encode:
      - { columns: [mfr], as: ordinal, order: [K, G, P, Q, R, N, A] }
    models: [forest]
    tuning:
      grid:
        forest: { trees: 100, min_leaf: 1, column_share: 0.33 }

  # Any column can be the target. The rating is left out because it was worked out from the calories.
  calories:
    task: regress
    target: calories
    exclude: [name, rating]

  similar:
    task: recommend
    item: name
    columns: *numbers
    distance: manhattan # the mean absolute difference
    scale: none
    examples: [Almond Delight, Cheerios, All-Bran]

# The correlation heat map is drawn without being asked for. This shows its strongest finding.
charts:
  - { chart: scatter, x: sugars, y: rating, clusters: kmeans }

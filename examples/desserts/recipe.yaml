# Which attributes make a recipe a dessert?
# Data: "Epicurious - Recipes with Rating and Nutrition" by Hugo Darwood, on Kaggle (20,052 rows, 680 columns).
#
#   stockpot run epi_r.csv.zip --recipe examples/desserts/recipe.yaml

read:
  bad_cells: reject # a row with text in a numeric column is dropped; empty rows always are

derive:
  # The share of the calories that comes from protein (4 kcal/g) and from fat (9 kcal/g).
  protein_share: protein * 4 / nullif(calories, 0)
  fat_share: fat * 9 / nullif(calories, 0)

clean:
  standardise_names: true # "#cakeweek" becomes cakeweek
  require:
    # The 674 other columns are tags, which must be 0 or 1.
    - { except: [title, rating, calories, protein, fat, sodium], values: [0, 1] }
  drop_duplicates: true

analyses:
  dessert:
    task: classify
    target: dessert
    models: [linear] # logistic regression, whose coefficients the report shows
    exclude: [title]
    min_ones: 10 # drops the tags that fewer than 10 recipes have
    # One recipe claims 30 million calories. Caps, means and scales are learned from training rows only.
    cap:
      - { columns: [calories, protein, fat, sodium, protein_share, fat_share], percentile: 99 }
    impute: &gaps
      - { kind: binary, value: 0 }
      - { kind: continuous, with: mean }
    scale: minmax
    split: { folds: 5 }

  # The same question for every kind of model, with the study's other kind of cap.
  dessert_best:
    task: classify
    target: dessert
    exclude: [title]
    min_ones: 10
    cap:
      - { columns: [calories, protein, fat, sodium, protein_share, fat_share], deviations: 2 }
    impute: *gaps
    scale: minmax

charts:
  - { chart: box, column: protein_share, by: dessert }
  - {
      chart: heatmap,
      columns: [dessert, rating, calories, protein, fat, sodium, chocolate, cake, bake, side, appetizer],
    }

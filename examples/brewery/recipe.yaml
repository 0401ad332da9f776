# Do a brewery's batches fall into kinds, and what makes a batch good?
# Data: "Brewery Operations and Market Analysis" by Kaggle user ankurnapa (10,000,000 synthetic rows).
# generate.ts beside this file makes a table like it, of any size:
#
#   node examples/brewery/generate.ts 200000 brewery.csv
#   stockpot run brewery.csv --recipe examples/brewery/recipe.yaml
#
# The columns are independent noise, so the right answers are the warnings no-clusters and no-signal.

read:
  columns:
    Ingredient_Ratio: { type: category } # "1:0.45:0.26" is water : malt : hops

# Each expression is SQL over one row, and can use the columns above it.
derive:
  Water_Ratio: cast(split_part(Ingredient_Ratio, ':', 1) as double)
  Malt_Ratio: cast(split_part(Ingredient_Ratio, ':', 2) as double)
  Hops_Ratio: cast(split_part(Ingredient_Ratio, ':', 3) as double)
  Malt_Hops_Ratio: Malt_Ratio / Hops_Ratio
  Malt_Type: case when Color < 10 then 'Barley' when Color < 20 then 'Wheat' when Color < 30 then 'Rye' else 'Oats' end
  Hops_Type: case when Bitterness > 40 then 'Bittering' when Bitterness > 20 then 'Dual Purpose' else 'Aroma' end
  Derived_Initial_pH: >-
    pH_Level - log10(
    case Malt_Type when 'Barley' then 0.1 when 'Wheat' then 0.2 when 'Rye' then 0.15 else 0.05 end * Malt_Ratio +
    case Hops_Type when 'Bittering' then 0.2 when 'Dual Purpose' then 0.1 else 0.05 end * Hops_Ratio)

analyses:
  batches:
    task: cluster
    columns: [Temperature, Fermentation_Time, pH_Level, Alcohol_Content, Bitterness, Color]
    scale: standard
    k: { min: 2, max: 40 } # tries each, and keeps the best silhouette

  quality:
    task: regress
    target: Quality_Score
    columns:
      [
        Beer_Style,
        Malt_Type,
        Hops_Type,
        Malt_Ratio,
        Hops_Ratio,
        Malt_Hops_Ratio,
        Derived_Initial_pH,
        Temperature,
        Fermentation_Time,
        pH_Level,
        Gravity,
        Alcohol_Content,
        Bitterness,
        Color,
      ]
    encode:
      - { columns: [Beer_Style, Malt_Type, Hops_Type], as: one_hot }
    models: [forest, boosting]

# Summary statistics, the correlation heat map, the elbow, the silhouette and the PCA plot come without asking.
charts:
  - { chart: pairs, columns: [Temperature, pH_Level, Gravity, Alcohol_Content, Quality_Score] }
  - { chart: box, column: Fermentation_Time, by: Beer_Style }
  - { chart: violin, column: Fermentation_Time, by: Beer_Style }
  - { chart: cluster_boxes, clusters: batches, order_by: Quality_Score }
  - { chart: hexbin, x: Derived_Initial_pH, y: Quality_Score }
  - { chart: means, column: Quality_Score, by: Malt_Type }
  - { chart: means, column: Quality_Score, by: Hops_Type }
  - { chart: means, column: Quality_Score, by: Malt_Hops_Ratio, bins: 10 }
  - { chart: means, column: Quality_Score, by: Beer_Style }

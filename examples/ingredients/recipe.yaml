# Do ingredients fall into a light and a rich group, and does sugar blur the picture?
# Data: ingredients.csv beside this file. It is synthetic, made by generate.ts; the study's own file is not public.
#
#   stockpot run examples/ingredients/ingredients.csv --recipe examples/ingredients/recipe.yaml

# Cells such as "120 gr" and "45 cal" need no key: units are taken off as the file is read.
clean:
  standardise_names: true # "Sugar level" becomes sugar_level
  select: [ingredient, weight, calories, fat, sugar_level]
  drop_incomplete: [weight, calories, fat]

analyses:
  groups:
    task: cluster
    columns: [weight, calories, fat]
    k: 2
    scale: standard # so that calories, the largest numbers, do not outweigh the rest

  # A lower silhouette here than in `groups` means that sugar makes the groups less distinct.
  groups_with_sugar:
    task: cluster
    columns: [weight, calories, fat, sugar_level]
    k: 2
    scale: standard

charts:
  - { chart: scatter, x: fat, y: calories, clusters: groups }

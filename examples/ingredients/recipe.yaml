# Do ingredients fall into a light and a rich group, and does sugar blur the picture?
# Data: ingredients.csv beside this file. It is synthetic, made by generate.ts; the study's own file is not public.
clean:
  standardise_names: true
  select: [ingredient, weight, calories, fat, sugar_level]
  drop_incomplete: [weight, calories, fat]
analyses:
  groups:
    task: cluster
    columns: [weight, calories, fat]
    k: 2
    scale: standard
  groups_with_sugar:
    task: cluster
    columns: [weight, calories, fat, sugar_level]
    k: 2
    scale: standard

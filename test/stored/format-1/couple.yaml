format: 1
title: A Couple
tables:
  - { table: men.csv, label: Husband }
  - { table: women.csv, label: Wife, ages: 7-8 }
rates: [25]
template: modern
paper: letter
measures:
  - annuity-joint
  - { measure: annuity-reversionary, term: 1, frequency: 2, timing: advance, places: 4 }
originals:
  - page.csv

format: 1
title: Annuities for a Married Couple
tables:
  - { table: hm, label: Husband }
  - { table: "carlisle#age-rating=-3", label: Wife }
rates: [3, 4, 5]
ages: 20-90
template: modern
measures:
  - annuity-single
  - annuity-last-survivor
  - { measure: annuity-reversionary, frequency: 12 } # to the wife, after the husband's death

format: 1
extends: pioneers
title: A Scheme
shelf: Ours
shelf-order: 1
tables:
  - { label: Member, file: lives.csv }
  - { label: Spouse, table: { file: lives.csv, improve: 1, base-year: 2020, valued-in: 2026 } }
rates: [curve.csv, 1/2/3]
places: 3
measures:
  - { measure: annuity-single, table: lives.csv, growth: 100, label: A, title: Doubling }
  - measure: [annuity-joint-and-survivor, joint-and-survivor-conversion]
    book-only: joint-and-survivor-conversion
    equal-ages: true
    significant: 4
    survivor: 50
    frequency: continuous
    approximation: woolhouse
    guarantee: 1
    increase: 1

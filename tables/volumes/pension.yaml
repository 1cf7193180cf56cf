# yaml-language-server: $schema=../volume.schema.json
format: 1
title: Pension Factors
subtitle: A specimen factor book, on select and generational mortality
description: >-
  The factors that a pension scheme prints, on a basis that needs nobody’s licensed data. Members are newly selected
  lives by the Standard Select Survival Model, and spouses are ultimate lives, rated three years younger.
  Both improve by 1.25 per cent a year. The basis is an illustration, and is not fit for any real scheme.
shelf: present-day
shelf-order: 40
tables:
  - { label: Member, table: standard-select, improve: 1.25, base-year: 2020, valued-in: 2026 }
  - { label: Spouse, table: sult, improve: 1.25, base-year: 2020, valued-in: 2026, age-rating: -3 }
template: modern
rates: [3, 5, 1.76/4.15/5.13]
ages: 50-79
places: 4
measures:
  - name: pension
    title: Level pensions
    measure: annuity-single
    frequency: 12
    timing: advance
    approximation: woolhouse
  - name: pension-guaranteed
    title: Guaranteed pensions
    measure: annuity-single
    frequency: 12
    timing: advance
    guarantee: 10
  - name: pension-growing
    title: Rising pensions
    measure: annuity-single
    frequency: 12
    timing: advance
    growth: 2.5
  - { name: pension-continuous, title: Continuous annuities, measure: annuity-single, frequency: continuous }
  - { name: increasing-assurance, measure: assurance-single, increase: 1, term: 10, places: 5 }
  - measure: [annuity-joint-and-survivor, joint-and-survivor-conversion]
    survivor: 50
    frequency: 12
    timing: advance
    approximation: woolhouse
  - measure: [commutation-d-single, commutation-n-single, commutation-m-single]
    tables: [{ label: "Select, unimproved", table: standard-select }]
    rates: 5

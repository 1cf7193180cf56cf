title: Conversion Factors
tables:
  - { label: Member, table: standard-select, improve: 1.25, base-year: 2020, valued-in: 2026 }
  - { label: Spouse, table: sult, improve: 1.25, base-year: 2020, valued-in: 2026, age-rating: -3 }
template: modern
rates: [3, 5]
ages: 55-69
places: 4
measures:
  - measure: joint-and-survivor-conversion
    survivor: 50
    frequency: 12
    timing: advance
    approximation: woolhouse

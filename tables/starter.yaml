# yaml-language-server: $schema=volume.schema.json
format: 1

title: Tables of Life Annuities
subtitle: On one and two lives
# description: A paragraph for the preface and the download page.

# A bundled table (see "annuity-tables list"), or a file relative to this one.
# Selectors follow a #, as in "ons.xlsx#sheet=2017-2019,sex=male".
table: carlisle

# Or, in place of "table", one for each life:
# tables:
#   - { table: men.csv, label: Husband }
#   - { table: women.csv, label: Wife }

# In per cent. A range is first:last:step, as in "3:6:0.5".
rates: [3, 4, 5]

# All the table's ages unless you choose, as in 20-90 or "20:90:5".
# ages: 20-90

# Decimal places. By default the CSVs have six, and the book has what is customary.
# places: 4

template: milne # price, milne or modern
paper: a4 # a4 or letter

measures:
  - expectation-single
  - annuity-single
  - annuity-joint
  - annuity-last-survivor
  # A measure with its own options:
  # - { measure: annuity-single, term: 10, frequency: 12, timing: advance }
  # - { measure: annuity-joint-and-survivor, survivor: 50, guarantee: 5 }
  # Several side by side:
  # - measure: [assurance-single, premium-single]

# Transcriptions of old books, to be collated in an appendix.
# originals:
#   - { file: page-212.csv, measure: annuity-joint, rate: 5 }

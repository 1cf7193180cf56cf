# yaml-language-server: $schema=../volume.schema.json
format: 1
title: The Northampton Tables
subtitle: Of the values of annuities on single lives, on two joint lives, and on the longest of two lives
description: >-
  Richard Price’s tables of 1783, recomputed and completed. Price printed joint lives only where the ages differ by a
  multiple of five years; here every pair of ages is given.
shelf: featured
shelf-order: 1
table: northampton
template: price
rates: [3, 4, 5, 6]
measures:
  - mortality
  - expectation-single
  - measure: annuity-single
    rates: [3, 4, 5, 6, 7, 8]
  - annuity-joint
  - annuity-last-survivor
  - { measure: annuity-joint, lives: 3, equal-ages: true }
originals:
  - reprint-northampton-5
  - jones-northampton-3

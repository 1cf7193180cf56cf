# yaml-language-server: $schema=../volume.schema.json
format: 1
title: De Moivre’s Hypothesis
subtitle: The values of annuities on single lives, on two joint lives, and on the longest of two lives
description: >-
  Abraham de Moivre supposed in 1725 that of 86 persons born, one dies in every year. These are the exact values on that
  hypothesis, for two lives as well as for one.
shelf: historical
shelf-order: 20
table: de-moivre
template: price
rates: [3, 4, 5, 6]
measures:
  - mortality
  - expectation-single
  - measure: annuity-single
    rates: [3, 3.5, 4, 4.5, 5, 6]
  - annuity-joint
  - annuity-last-survivor
originals:
  - de-moivre-single

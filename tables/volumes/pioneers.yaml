# yaml-language-server: $schema=../volume.schema.json
format: 1
title: The Pioneers
subtitle: The early methods of valuing life annuities, each beside the exact value
description: >-
  Ulpian, de Witt, Halley, Nicholas Bernoulli, de Moivre and Simpson: what each method gives, and how far it errs. The
  methods are taken as Poitras reports them.
shelf: historical
shelf-order: 10
table: breslau
template: price
measures:
  - mortality
  - pioneers
  - measure: annuity-single
    rates: [4, 5, 6]
originals:
  - halley-breslau-6

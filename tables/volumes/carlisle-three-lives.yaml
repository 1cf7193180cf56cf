# yaml-language-server: $schema=../volume.schema.json
format: 1
title: Annuities on Three Lives
subtitle: For every combination of ages, by the Carlisle Table, at five per cent
description: >-
  In 1830 Milne wrote that complete tables for three lives were much wanted, and unpublished. These give all 198,485
  combinations: while all three live, while any two live, and to the last survivor.
shelf: historical
shelf-order: 60
table: carlisle
template: milne
rates: [5]
measures:
  - measure: [annuity-joint, annuity-two-of-three, annuity-last-survivor]
    lives: 3
originals:
  - jones-carlisle-three-lives

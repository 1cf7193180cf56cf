# yaml-language-server: $schema=../volume.schema.json
format: 1
title: Commutation Tables
subtitle: With single and annual premiums on one and two lives, by the Carlisle Table
description: >-
  Commutation columns and premiums after David Jones, On the Value of Annuities, 1843. Jones summed N from the next
  age, and later writers from the same age; both are given.
shelf: historical
shelf-order: 70
table: carlisle
template: milne
rates: [3, 4]
measures:
  - measure:
      - commutation-d-single
      - commutation-n-single
      - commutation-n-next-single
      - commutation-s-next-single
      - commutation-c-single
      - commutation-m-single
      - commutation-r-single
  - measure: [annuity-single, assurance-single, premium-single]
  - measure: [commutation-d-joint, commutation-n-joint, commutation-n-next-joint, commutation-m-joint]
  - measure: [annuity-joint, assurance-joint, premium-joint]
  - measure: [annuity-last-survivor, assurance-last-survivor, premium-last-survivor]
originals:
  - jones-carlisle-commutation-4
  - jones-carlisle-joint-5

# yaml-language-server: $schema=../volume.schema.json
format: 1
title: Actuarial Factors on Table 2010CM
subtitle: "Unofficial: single-life and last-to-die factors, 0.2 to 20 per cent"
description: >-
  An unofficial recomputation of Tables S and R(2) of IRS Publication 1457, to the same places. It is not issued or
  endorsed by the Internal Revenue Service. For a tax return, cite the publication itself.
table: irs-2010cm
template: modern
paper: letter
rates: "0.2:20:0.2"
places: customary
measures:
  - measure: [irs-annuity-single, irs-life-estate-single, irs-remainder-single]
  - irs-remainder-last-survivor

# yaml-language-server: $schema=../../volume.schema.json
format: 1
extends: irs-unitrust
title: Unitrust Factors on Table 2000CM
shelf: present-day
shelf-order: 110
table: irs-2000cm

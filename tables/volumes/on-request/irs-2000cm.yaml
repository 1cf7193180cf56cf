# yaml-language-server: $schema=../../volume.schema.json
format: 1
extends: irs-2010cm
title: Actuarial Factors on Table 2000CM
shelf: present-day
shelf-order: 100
table: irs-2000cm

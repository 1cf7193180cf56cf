# yaml-language-server: $schema=../../volume.schema.json
format: 1
extends: irs-2010cm
title: Actuarial Factors on Table 90CM
shelf: present-day
shelf-order: 120
table: irs-90cm

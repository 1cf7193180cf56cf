# yaml-language-server: $schema=../../volume.schema.json
format: 1
extends: irs-2010cm
title: Actuarial Factors on Table 80CNSMT
shelf: present-day
shelf-order: 140
table: irs-80cnsmt

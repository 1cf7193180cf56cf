# yaml-language-server: $schema=../../volume.schema.json
format: 1
extends: irs-unitrust
title: Unitrust Factors on Table 80CNSMT
shelf: present-day
shelf-order: 150
table: irs-80cnsmt

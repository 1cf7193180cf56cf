# yaml-language-server: $schema=../../volume.schema.json
format: 1
extends: irs-unitrust
title: Unitrust Factors on Table 90CM
table: irs-90cm

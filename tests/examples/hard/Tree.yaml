$schema: https://json-schema.org/draft/2020-12/schema
description: |
  Contains itself, and "markup": */ </script> <img src=x onerror="alert(1)"> \u002a/ """ `${x}` @deprecated

  - a list
  - that goes on
type: object
required: [label]
properties:
  label: {type: string, pattern: '^<id>$|^[a-z]+$', default: ''}
  children: {type: array, items: {$ref: '#'}}
  grove: {$ref: 'a/Thing.yaml#', description: Through another file.}
  other: {$ref: b/Thing.yaml}
  odd: {$ref: '#/$defs/a%3Ab'}
  anchored: {$ref: '#here'}
$defs:
  'a:b': {type: integer, default: 0}
  anchored: {$anchor: here, type: boolean, default: false}
examples:
  - label: oak
    children: [{label: twig, children: []}]
    grove: {trees: [{label: elm}]}
    other: {size: 1.5}
    odd: 9007199254740
    anchored: false

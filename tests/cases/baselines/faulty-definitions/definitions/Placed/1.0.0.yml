_abbrev: P
_description: See [the guide](../../missing.md), [a field](../Shipped/1.0.0.yml#nowhere) and [this](javascript:go).
type: object
properties:
  count: {type: integer, default: many, maxLenght: 3}
  size: {enum: [S, M], x-enum-description: {S: Small., L: Large.}}
  code: {type: string, pattern: '^\-\_$'}
  remote: {$ref: 'https://example.com/remote.json'}
  links:
    type: array
    contains: {properties: {type: {enum: [OTHER]}}}
required: [count, colour]
_links:
  CAUSE: {required: true, targets: [Shiped]}
  ANY: {targets: {any_type: true, types: [Shipped]}}
  NONE: {targets: []}
_history:
  - {version: 1.0.0, introduced_in: second, changes: First version.}
_examples:
  - {title: Gone, url: ../../samples/gone.json}
  - {title: Damaged, url: ../../samples/damaged.json}

$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  properties: {type: string}
  required: {type: boolean}
  $ref: {type: string}
  _links: {type: array, items: {type: string}}
  __proto: {type: string}
  '+1': {type: integer}
  '-1': {type: integer}
  class: {type: string}
  Class: {type: string}
  foo_bar: {type: string}
  fooBar: {type: string}
  '': {type: string}
  名前: {type: string}
  'a"b\c': {type: string, default: '"*/\u0022'}
  '*/ </script><b>': {type: object, properties: {'x|y': {const: '*/"'}}}
  string: {type: object, title: String, properties: {list: {type: object, title: List, properties: {a: {type: string}}}}}
  empty: {type: object, additionalProperties: false}
  anything: true
  nothing: false
  pair: {type: array, prefixItems: [{type: string}, {type: integer}]}
  grid: {type: array, items: {type: array, items: {type: integer}}}
  labels: {type: object, additionalProperties: {type: array, items: {type: string}}}
  extensions: {type: object, patternProperties: {'^x-': {type: integer}}}
  open: {type: object, properties: {known: {type: string}}, additionalProperties: {type: integer}}
  some: {type: array, contains: {const: 1}}
  notOne: {type: integer, not: {const: 1}}
if: {required: [class]}
then: {required: [Class]}
dependentRequired: {'+1': ['-1']}
examples:
  - properties: p
    required: true
    $ref: r
    _links: [l]
    __proto: q
    '+1': 1
    '-1': 2
    class: lower
    Class: upper
    foo_bar: snake
    fooBar: camel
    名前: name
    'a"b\c': quoted
    '*/ </script><b>': {'x|y': '*/"'}
    string: {list: {a: b}}
    empty: {}
    anything: [1, {a: b}]
    pair: [a, 1]
    grid: [[1], []]
    labels: {a: [b]}
    extensions: {x-a: 1}
    open: {known: k, more: 1}
    some: [1]
    notOne: 2

type: object
properties:
  trees: {type: array, items: {$ref: ../Tree.yaml}}

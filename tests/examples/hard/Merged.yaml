$schema: http://json-schema.org/draft-07/schema
allOf:
  - $ref: b/Thing.yaml
  - type: object
    required: [colour]
    properties:
      colour: {enum: [red, dark-red, Red, '', '1st', 'true', '*/', '"', 'é']}
      level: {enum: [1, 2, 3]}
      mixed: {enum: [a, 1, null]}
examples:
  - {size: 2.5, colour: '*/', level: 2, mixed: a}
  - {colour: ''}

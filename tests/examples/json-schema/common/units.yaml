$schema: http://json-schema.org/draft-07/schema#
definitions:
  Amount:
    description: How much of something.
    type: object
    properties:
      value: {type: number, exclusiveMinimum: 0}
      unit: {enum: [g, ml, piece]}
    required: [value, unit]
  Temperature:
    description: In degrees Celsius.
    type: integer

_description: An order was shipped.
type: object
properties:
  meta: {type: object, properties: {id: {type: string}, type: {type: string}, version: {type: string}}}
  data:
    type: object
    properties:
      count: {type: integer, minimum: 1}
      size: {enum: [S, M]}
      code: {type: string, pattern: '^[A-Z]+$'}
      payer: {oneOf: [{type: string}, {type: object, required: [name]}]}
    required: [count]
    additionalProperties: false
  links: {type: array}
deprecated: true
_links: {ORDER: {required: true, multiple: false, targets: [Placed]}}

$schema: http://json-schema.org/draft-07/schema#
_abbrev: P
_name: Sent
type: object
properties:
  weight: {type: number}
  label: {$ref: '#/definitions/text', minLength: 2}
definitions:
  text: {type: string}
required: [weight]

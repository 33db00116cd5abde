$schema: http://json-schema.org/draft-07/schema#
_version: 1.0.2
type: object
properties:
  weight: {type: string}
  label: {type: text}
required: [weight]
_history:
  - {version: 1.0.0, changes: First version.}

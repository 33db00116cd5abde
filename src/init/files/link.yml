# yaml-language-server: $schema=../../definition.schema.json
$schema: https://json-schema.org/draft/2020-12/schema
_description: A pointer from one event to another.
type: object
properties:
  type:
    _description: One of the link types that the event declares.
    type: string
  target:
    _description: The `meta.id` of the other event.
    type: string
    format: uuid
required: [type, target]
additionalProperties: false

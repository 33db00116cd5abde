# yaml-language-server: $schema=../../definition.schema.json
$schema: https://json-schema.org/draft/2020-12/schema
_description: What every event says about itself.
type: object
properties:
  id:
    _description: This event's own id, which links refer to.
    type: string
    format: uuid
  type:
    _description: The name of the event's type.
    type: string
  version:
    _description: The version of that type.
    type: string
  time:
    _description: When it happened.
    type: string
    format: date-time
required: [id, type, version, time]
additionalProperties: false

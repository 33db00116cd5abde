$schema: https://json-schema.org/draft/2020-12/schema
_name: Link
_version: 1.0.0
_description: >-
  Points from an event to an earlier one. Each event lists the link types that it may carry;
  see [following the links](../../guides/life-of-a-parcel.md#following-the-links).
type: object
properties:
  type:
    _description: What the target is to this event, such as `PARCEL`.
    type: string
    pattern: ^[A-Z]+(_[A-Z]+)*$
  target:
    _description: The `meta.id` of the earlier event.
    type: string
    format: uuid
required: [type, target]
additionalProperties: false
_history:
  - version: 1.0.0
    changes: First version.

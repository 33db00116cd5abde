# yaml-language-server: $schema=../../definition.schema.json
$schema: https://json-schema.org/draft/2020-12/schema
_name: OrderShipped
_version: 1.0.0
_abbrev: OS
_description: An [order](OrderPlaced.md) has left the warehouse.
type: object
properties:
  meta:
    $ref: ../Meta/1.0.0.yml
  data:
    type: object
    properties:
      service:
        _description: How fast it travels.
        type: string
        enum: [STANDARD, EXPRESS]
    required: [service]
    additionalProperties: false
  links:
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  ORDER:
    description: The order that was shipped.
    required: true
    targets: [OrderPlaced]
_history:
  - version: 1.0.0
    changes: First version.
_examples:
  - title: An express shipment
    url: ../../examples/order-shipped.json

# yaml-language-server: $schema=../../definition.schema.json
$schema: https://json-schema.org/draft/2020-12/schema
_name: OrderPlaced
_version: 1.0.0
_abbrev: OP
_description: A customer has placed an order. Descriptions are **Markdown**.
type: object
properties:
  meta:
    $ref: ../Meta/1.0.0.yml
  data:
    type: object
    properties:
      orderNumber:
        _description: The number that the customer sees.
        type: string
      quantity:
        _description: How many items were ordered.
        type: integer
        minimum: 1
    required: [orderNumber]
    additionalProperties: false
  links:
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  CAUSE:
    description: Whatever led to the order.
    multiple: true
    targets:
      any_type: true
_history:
  - version: 1.0.0
    changes: First version.
_examples:
  - title: An order for two items
    url: ../../examples/order-placed.json

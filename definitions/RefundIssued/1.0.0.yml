$schema: https://json-schema.org/draft/2020-12/schema
_name: RefundIssued
_version: 1.0.0
_abbrev: RI
_description: |-
  Money has been paid back for a return or a cancelled shipment. The event says that the
  payment was ordered; it may take days to arrive.

  A refund in several parts is several events with the same `SETTLES` link.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: The payment.
    type: object
    properties:
      amount:
        _description: The sum paid back, after any fee.
        $ref: ../Money/1.0.0.yml
      covers:
        _description: What the money is for.
        type: string
        enum: [GOODS, CARRIAGE, GOODS_AND_CARRIAGE]
      paymentReference:
        _description: The text that appears on the payee's statement.
        type: string
        maxLength: 35
    required: [amount, covers, paymentReference]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  SETTLES:
    description: The return or the cancellation that the money is owed for.
    required: true
    multiple: false
    targets: [ReturnReceived, ShipmentCancelled]
  CAUSE:
    description: >-
      An earlier event that prompted this one, where no other link says so.
    required: false
    multiple: true
    targets: {any_type: true}
_history:
  - version: 1.0.0
    introduced_in: edition-kraft
    changes: First version.
_examples:
  - title: A full refund
    url: ../../samples/RefundIssued.json

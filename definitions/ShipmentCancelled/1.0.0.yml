$schema: https://json-schema.org/draft/2020-12/schema
_name: ShipmentCancelled
_version: 1.0.0
_abbrev: SC
_description: >-
  A booking has been called off before any of its parcels was collected. After collection it
  is too late to cancel: send [ReturnRequested](../ReturnRequested/) once a delivery has
  been tried or damage found.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: Why the shipment is off, and what that costs.
    type: object
    properties:
      reason:
        _description: >-
          Why it was cancelled. `EXPIRED` means that nothing was handed over within 14 days.
        type: string
        enum: [SENDER_REQUEST, DUPLICATE, PROHIBITED_GOODS, EXPIRED]
      fee:
        _description: >-
          The part of the price that the carrier keeps. Left out when cancelling is free.
        $ref: ../Money/1.0.0.yml
    required: [reason]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  SHIPMENT:
    description: The booking that is cancelled.
    required: true
    multiple: false
    targets: [ShipmentBooked]
  VOIDED_LABEL:
    description: A label that was already issued and must now be refused.
    required: false
    multiple: true
    targets: [LabelIssued]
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
  - title: An order that was booked twice
    url: ../../samples/ShipmentCancelled.json

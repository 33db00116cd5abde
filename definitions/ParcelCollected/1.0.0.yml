$schema: https://json-schema.org/draft/2020-12/schema
_name: ParcelCollected
_version: 1.0.0
_abbrev: PC
_description: >-
  The carrier has taken one or more parcels from the sender. It is responsible for them from
  this moment, and the promised delivery time starts to run.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: How the parcels changed hands.
    type: object
    properties:
      method:
        _description: >-
          `PICKUP` if a driver fetched them, `DROP_OFF` if the sender brought them to a
          counter.
        type: string
        enum: [PICKUP, DROP_OFF]
      facility:
        _description: The depot or counter that took them in.
        _format: >-
          A UN/LOCODE, a hyphen and a two-digit site number, such as `NLUTC-01`
        type: string
        pattern: ^[A-Z]{2}[A-Z2-9]{3}-[0-9]{2}$
      receiptNumber:
        _description: The number on the receipt that the sender was given.
        type: string
    required: [method, facility]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  PARCEL:
    description: >-
      Each parcel that was handed over. They may belong to different shipments.
    required: true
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
  - title: The afternoon pickup
    url: ../../samples/ParcelCollected.json

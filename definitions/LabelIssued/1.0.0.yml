$schema: https://json-schema.org/draft/2020-12/schema
_name: LabelIssued
_version: 1.0.0
_abbrev: LI
_description: |-
  One parcel of a shipment has been given a tracking number and a label. From here on this
  event stands for the parcel: every `PARCEL` link points at it.

  Printing the same label again is not a new event.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: The parcel and its label.
    type: object
    properties:
      trackingNumber:
        _description: The number under the barcode.
        _format: Two letters for the carrier, then twelve digits
        type: string
        pattern: ^[A-Z]{2}[0-9]{12}$
      weightGrams:
        _description: The weight that the sender declared, packaging included.
        type: integer
        minimum: 1
        maximum: 31500
      document:
        _description: The label, ready to print.
        type: object
        properties:
          url:
            _description: Where to fetch it.
            type: string
            format: uri
          fileType:
            _description: >-
              `PDF` and `PNG` suit office printers; `ZPL` is for thermal ones.
            type: string
            enum: [PDF, PNG, ZPL]
            default: PDF
        required: [url]
        additionalProperties: false
    required: [trackingNumber, weightGrams, document]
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
    description: The booking that the parcel belongs to.
    required: true
    multiple: false
    targets: [ShipmentBooked]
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
  - title: A label for a thermal printer
    url: ../../samples/LabelIssued.json

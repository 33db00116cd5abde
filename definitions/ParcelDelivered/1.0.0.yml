$schema: https://json-schema.org/draft/2020-12/schema
_name: ParcelDelivered
_version: 1.0.0
_abbrev: PD
_description: >-
  A parcel has reached its recipient, or a place that the booking allows. The carrier's
  responsibility ends here, and the event carries the proof.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: How the parcel was handed over.
    type: object
    properties:
      proof:
        _description: >-
          The evidence of delivery, in one of three forms that `kind` tells apart.
        oneOf:
          - title: Handed over
            _description: Someone took the parcel from the driver.
            type: object
            properties:
              kind:
                _description: Selects this form of proof.
                type: string
                const: HANDED_OVER
              takenBy:
                _description: Who took it.
                type: string
                enum: [RECIPIENT, RECEPTION, NEIGHBOUR]
              signatureUrl:
                _description: An image of the signature, if the booking asked for one.
                type: string
                format: uri
            required: [kind, takenBy]
            additionalProperties: false
          - title: Safe place
            _description: The driver left the parcel at the address.
            type: object
            properties:
              kind:
                _description: Selects this form of proof.
                type: string
                const: SAFE_PLACE
              place:
                _description: Where to look, such as "in the porch".
                type: string
                maxLength: 100
              photoUrl:
                _description: A picture of the parcel where it was left.
                type: string
                format: uri
            required: [kind, place, photoUrl]
            additionalProperties: false
          - title: Locker
            _description: >-
              The parcel is in a locker. The code that opens it is never part of an event.
            type: object
            properties:
              kind:
                _description: Selects this form of proof.
                type: string
                const: LOCKER
              lockerId:
                _description: The identifier shown on the bank of lockers.
                type: string
              collectBy:
                _description: The last day on which it can be collected.
                type: string
                format: date
            required: [kind, lockerId, collectBy]
            additionalProperties: false
    required: [proof]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  SCHEDULE:
    description: The planned visit that succeeded.
    required: true
    multiple: false
    targets: [DeliveryScheduled]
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
  - title: Signed for by the recipient
    url: ../../samples/ParcelDelivered-1.0.0.json

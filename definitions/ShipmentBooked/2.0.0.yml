$schema: https://json-schema.org/draft/2020-12/schema
_name: ShipmentBooked
_version: 2.0.0
_abbrev: SB
_description: |-
  A carrier has agreed to take one or more parcels from a sender to a recipient. Nothing has
  moved yet: the booking fixes the addresses, the service and the price.

  Each parcel then gets its own [LabelIssued](../LabelIssued/). For what follows, read [the
  life of a parcel](../../guides/life-of-a-parcel.md#from-booking-to-doorstep).
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: What was agreed.
    type: object
    properties:
      reference:
        _description: The sender's own name for the shipment, usually an order number.
        type: string
        maxLength: 35
      sender:
        _description: Where the parcels are collected.
        $ref: ../Address/2.0.0.yml
      recipient:
        _description: Where the parcels are going.
        $ref: ../Address/2.0.0.yml
      service:
        _description: >-
          How fast the carrier promises to be: `EXPRESS` is the next working day, `STANDARD`
          within three, and `ECONOMY` within seven.
        type: string
        enum: [EXPRESS, STANDARD, ECONOMY]
      parcelCount:
        _description: The number of parcels. Larger consignments travel as freight.
        type: integer
        minimum: 1
        maximum: 20
      price:
        _description: What the sender pays for carriage, tax included.
        $ref: ../Money/1.0.0.yml
      handover:
        _description: >-
          The least that the driver must do: get a `SIGNATURE`, hand over `IN_PERSON`, or
          leave the parcels `UNATTENDED` in a safe place or a locker.
        type: string
        enum: [SIGNATURE, IN_PERSON, UNATTENDED]
        default: IN_PERSON
    required: [reference, sender, recipient, service, parcelCount, price]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  CAUSE:
    description: >-
      An earlier event that prompted this one, where no other link says so.
    required: false
    multiple: true
    targets: {any_type: true}
_history:
  - version: 2.0.0
    introduced_in: edition-twine
    changes: >-
      Move to Address 2.0.0, where `lines` replaces `street` and `postalCode` is optional.
      Remove `data.signatureRequired`.
  - version: 1.1.0
    introduced_in: edition-twine
    changes: >-
      Add `data.handover`, which also covers unattended delivery, and deprecate
      `data.signatureRequired`.
  - version: 1.0.0
    introduced_in: edition-kraft
    changes: First version.
_examples:
  - title: A lamp that must be signed for
    url: ../../samples/ShipmentBooked.json

$schema: https://json-schema.org/draft/2020-12/schema
_name: DeliveryAttempted
_version: 2.0.0
_abbrev: DA
_description: |-
  A driver went to the address but could not hand the parcel over. The parcel goes back to
  the depot, to wait for [another visit or a
  return](../../guides/life-of-a-parcel.md#when-nobody-is-in).

  A visit that succeeds is a [ParcelDelivered](../ParcelDelivered/), never an attempt.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: What went wrong.
    type: object
    properties:
      attempt:
        _description: Which visit this was for the parcel. There is no fourth.
        type: integer
        minimum: 1
        maximum: 3
      reason:
        _description: >-
          Why the parcel stayed on the van. `NO_ACCESS` means that a gate or a closed road
          kept the driver from the door.
        type: string
        enum: [NOBODY_IN, NO_ACCESS, ADDRESS_NOT_FOUND, REFUSED]
      cardLeft:
        _description: >-
          Whether the driver left a card that says how to choose a new time.
        type: boolean
        default: false
      note:
        _description: >-
          The driver's advice for the next visit. The recipient may see it.
        type: string
        maxLength: 200
    required: [attempt, reason]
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
    description: The planned visit that failed.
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
  - version: 2.0.0
    changes: >-
      Allow `NO_ACCESS` in `data.reason`. The step is major because consumers that handle
      each reason will meet one they do not know.
  - version: 1.0.0
    introduced_in: edition-kraft
    changes: First version.
_examples:
  - title: A street closed for the market
    url: ../../samples/DeliveryAttempted.json
  - title: A missed delivery, from booking to signature
    url: ../../samples/flows/missed-delivery.json

$schema: https://json-schema.org/draft/2020-12/schema
_name: ReturnRequested
_version: 2.0.0
_abbrev: RQ
_description: >-
  The recipient, the sender or the carrier has asked for a parcel to go back. The return
  stays open until a [ReturnReceived](../ReturnReceived/) closes it; see [sending it
  back](../../guides/life-of-a-parcel.md#sending-it-back).
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: Who wants the return, and where it goes.
    type: object
    properties:
      returnNumber:
        _description: The number that the warehouse expects to find on the box.
        _format: >-
          `R-` and eight digits
        type: string
        pattern: ^R-[0-9]{8}$
      requestedBy:
        _description: Who asked.
        type: string
        enum: [RECIPIENT, SENDER, CARRIER]
      returnTo:
        _description: >-
          Where the parcel should go, which need not be where it came from.
        $ref: ../Address/2.0.0.yml
      comment:
        _description: The reason, in the requester's own words.
        type: string
        maxLength: 500
    required: [returnNumber, requestedBy, returnTo]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  GROUNDS:
    description: >-
      What led to the return: a delivery that is not wanted, the last failed attempt, or
      damage on the way.
    required: true
    multiple: false
    targets: [ParcelDelivered, DeliveryAttempted, DamageReported]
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
      Move `data.returnTo` to Address 2.0.0. Let `GROUNDS` point at DamageReported, so that
      a broken parcel can turn back early.
  - version: 1.0.0
    introduced_in: edition-kraft
    changes: First version.
_examples:
  - title: A lamp that arrived cracked
    url: ../../samples/ReturnRequested.json

$schema: https://json-schema.org/draft/2020-12/schema
_name: DeliveryScheduled
_version: 1.0.0
_abbrev: DS
_description: |-
  A parcel has a place on a delivery round and a time window. This is the moment to tell the
  recipient.

  A schedule is good for one visit, which ends in [ParcelDelivered](../ParcelDelivered/) or
  [DeliveryAttempted](../DeliveryAttempted/). A [second
  visit](../../guides/life-of-a-parcel.md#when-nobody-is-in) needs a new schedule.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: When the driver will come.
    type: object
    properties:
      round:
        _description: The depot's name for the van's route on that day.
        type: string
      window:
        _description: The period in which the driver expects to arrive.
        type: object
        properties:
          start:
            _description: The earliest arrival.
            type: string
            format: date-time
          end:
            _description: The latest arrival.
            type: string
            format: date-time
        required: [start, end]
        additionalProperties: false
      chosenByRecipient:
        _description: Whether the recipient picked the window.
        type: boolean
        default: false
    required: [round, window]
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
    description: The parcel, named by the event that issued its label.
    required: true
    multiple: false
    targets: [LabelIssued]
  ARRIVAL:
    description: >-
      The scan that showed the parcel at the delivering depot. Left out when the round is
      planned ahead of the parcel's arrival.
    required: false
    multiple: false
    targets: [ParcelScanned]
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
  - title: A morning window
    url: ../../samples/DeliveryScheduled.json

$schema: https://json-schema.org/draft/2020-12/schema
_name: ReturnReceived
_version: 1.0.0
_abbrev: RR
_description: >-
  A returned parcel has arrived at the return address and been inspected. Any money owed
  follows in a [RefundIssued](../RefundIssued/).
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: What the inspection found.
    type: object
    properties:
      condition:
        _description: The state of the goods.
        type: string
        enum: [UNOPENED, OPENED, DAMAGED, INCOMPLETE]
      restocked:
        _description: Whether the goods can be sold again.
        type: boolean
        default: false
    required: [condition]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  RETURN:
    description: The request that this arrival closes.
    required: true
    multiple: false
    targets: [ReturnRequested]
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
  - title: Damage confirmed at the warehouse
    url: ../../samples/ReturnReceived.json

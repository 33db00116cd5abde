$schema: https://json-schema.org/draft/2020-12/schema
_name: DamageReported
_version: 0.1.0
_abbrev: DR
_description: |-
  A parcel has been found damaged on its way through the network. The report records its
  state and decides nothing: the parcel travels on unless a
  [ReturnRequested](../ReturnRequested/) follows.

  The severity scale is still on trial and may change.
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: What the handler saw.
    type: object
    properties:
      severity:
        _description: >-
          `COSMETIC` affects only the box, `EXPOSED` lets the contents be seen or reached,
          and `DESTROYED` leaves nothing worth delivering.
        type: string
        enum: [COSMETIC, EXPOSED, DESTROYED]
      repacked:
        _description: Whether the parcel was put in a new box.
        type: boolean
        default: false
      photos:
        _description: Pictures taken before any repacking.
        type: array
        items:
          type: string
          format: uri
        maxItems: 6
    required: [severity]
    additionalProperties: false
  links:
    _description: The earlier events that this one refers to.
    type: array
    items:
      $ref: ../Link/1.0.0.yml
required: [meta, data, links]
additionalProperties: false
_links:
  FOUND_AT:
    description: The scan at which the damage was noticed.
    required: true
    multiple: false
    targets: [ParcelScanned]
  CAUSE:
    description: >-
      An earlier event that prompted this one, where no other link says so.
    required: false
    multiple: true
    targets: {any_type: true}
_history:
  - version: 0.1.0
    introduced_in: edition-twine
    changes: First version.
_examples:
  - title: A crushed corner
    url: ../../samples/DamageReported.json

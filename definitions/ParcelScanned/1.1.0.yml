$schema: https://json-schema.org/draft/2020-12/schema
_name: ParcelScanned
_version: 1.1.0
_abbrev: PS
_description: |-
  A parcel's barcode has been read at a depot or a sorting hub. Expect several for each
  parcel; together they make up its tracking history.

  Scanners upload in batches, so scans often arrive [late and out of
  order](../../guides/life-of-a-parcel.md#late-and-repeated-events).
type: object
properties:
  meta:
    _description: The identity, time and sender of the event.
    $ref: ../Meta/1.0.0.yml
  data:
    _description: Where the parcel was, and what was happening to it.
    type: object
    properties:
      facility:
        _description: The site of the scan.
        _format: >-
          A UN/LOCODE, a hyphen and a two-digit site number, such as `NLUTC-01`
        type: string
        pattern: ^[A-Z]{2}[A-Z2-9]{3}-[0-9]{2}$
      step:
        _description: >-
          What had just happened. `HELD` means set aside, for example for customs or an
          unreadable address.
        type: string
        enum: [ARRIVED, SORTED, HELD, DEPARTED]
      weightGrams:
        _description: The measured weight, if the belt has a scale.
        type: integer
        minimum: 1
      weightKg:
        _description: The measured weight in kilograms. Use `weightGrams`.
        type: number
        exclusiveMinimum: 0
        deprecated: true
    required: [facility, step]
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
  PREVIOUS_SCAN:
    description: >-
      The last scan of the same parcel, if the scanner knows it. It settles the order when
      clocks disagree.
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
  - version: 1.1.0
    introduced_in: edition-twine
    changes: >-
      Add the `PREVIOUS_SCAN` link. Add `data.weightGrams`, the unit that labels use, and
      deprecate `data.weightKg`.
  - version: 1.0.1
    introduced_in: edition-kraft
    changes: Enforce the documented form of `data.facility` with a pattern.
  - version: 1.0.0
    introduced_in: edition-kraft
    changes: First version.
_examples:
  - title: Sorted and weighed at a hub
    url: ../../samples/ParcelScanned.json

$schema: https://json-schema.org/draft/2020-12/schema
_name: Address
_version: 2.0.0
_description: >-
  A place where a parcel can be collected or delivered. The lines are printed on the label
  as given, so the sender decides where they break.
type: object
properties:
  name:
    _description: The company, department or person that the driver asks for.
    type: string
    maxLength: 70
  lines:
    _description: Building, floor, street and number, in the order of printing.
    type: array
    items:
      type: string
      maxLength: 35
    minItems: 1
    maxItems: 3
  city:
    _description: The town or city.
    type: string
  postalCode:
    _description: >-
      The postal code, as it is written locally. Left out in countries that have none.
    type: string
    maxLength: 12
  country:
    _description: The country.
    _format: ISO 3166-1 alpha-2, such as `NL`
    type: string
    pattern: ^[A-Z]{2}$
required: [name, lines, city, country]
additionalProperties: false
_history:
  - version: 2.0.0
    changes: Replace `street` with `lines`, and make `postalCode` optional.
  - version: 1.0.0
    changes: First version.

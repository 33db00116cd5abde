$schema: https://json-schema.org/draft/2020-12/schema
_name: Address
_version: 1.0.0
_description: A place where a parcel can be collected or delivered.
type: object
properties:
  name:
    _description: The company, department or person that the driver asks for.
    type: string
    maxLength: 70
  street:
    _description: The street and house number.
    type: string
    maxLength: 70
  city:
    _description: The town or city.
    type: string
  postalCode:
    _description: The postal code, as it is written locally.
    type: string
    maxLength: 12
  country:
    _description: The country.
    _format: ISO 3166-1 alpha-2, such as `NL`
    type: string
    pattern: ^[A-Z]{2}$
required: [name, street, city, postalCode, country]
additionalProperties: false
_history:
  - version: 1.0.0
    changes: First version.

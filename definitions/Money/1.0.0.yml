$schema: https://json-schema.org/draft/2020-12/schema
_name: Money
_version: 1.0.0
_description: >-
  An amount in one currency. It is a whole number of the smallest unit, so sums never need
  rounding.
type: object
properties:
  minorUnits:
    _description: >-
      The amount in the currency's smallest unit: `1250` is 12.50 euros, or 1,250 yen.
    type: integer
    minimum: 0
  currency:
    _description: The currency.
    _format: ISO 4217, such as `EUR`
    type: string
    pattern: ^[A-Z]{3}$
required: [minorUnits, currency]
additionalProperties: false
_history:
  - version: 1.0.0
    changes: First version.

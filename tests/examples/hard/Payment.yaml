$schema: https://json-schema.org/draft/2020-12/schema
type: object
required: [amount]
properties:
  amount: {type: integer}
  note: {type: [string, 'null']}
  either: {type: [string, number]}
  method:
    oneOf:
      - {title: Card, type: object, required: [kind, digits], properties: {kind: {const: card}, digits: {type: string}}}
      - {title: Cash, type: object, required: [kind], properties: {kind: {const: cash}}}
  vague:
    anyOf: [{type: string}, {type: array, items: {type: integer}}, {type: object, properties: {x: {type: string}}}]
oneOf:
  - {title: Paid, required: [receipt], properties: {receipt: {type: string}}}
  - {title: Owed, required: [due], properties: {due: {type: string, format: date}}}
examples:
  - {amount: 3, note: hi, either: 1.5, method: {kind: card, digits: '12'}, vague: [1], receipt: r}
  - {amount: 4, either: x, method: {kind: cash}, vague: {x: y}, due: '2030-01-01'}

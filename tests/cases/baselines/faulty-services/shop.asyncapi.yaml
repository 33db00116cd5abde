asyncapi: 3.0.0
info: {title: Shop, version: 1.0.0}
channels:
  orders:
    address: orders
    messages:
      Placed: {name: Placed, payload: {type: object, properties: {count: {type: string}}, required: [count]}}
  notes:
    address: notes
    messages:
      Noted: {name: Noted, payload: {schemaFormat: application/raml+yaml;version=1.0, schema: text}}
operations:
  orders: {action: send, channel: {$ref: '#/channels/orders'}}
  notes: {action: send, channel: {$ref: '#/channels/notes'}}

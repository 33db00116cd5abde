asyncapi: 3.0.0
info: {title: Depot, version: 1.0.0}
channels:
  orders:
    address: orders
    messages:
      Placed: {name: Placed, payload: {type: object, properties: {count: {type: integer}}, required: [count]}}
  alarms:
    address: alarms
    messages:
      Alarmed: {name: Alarmed, payload: {schemaFormat: application/raml+yaml;version=1.0, schema: text}}
operations:
  orders: {action: receive, channel: {$ref: '#/channels/orders'}}
  alarms: {action: receive, channel: {$ref: '#/channels/alarms'}}

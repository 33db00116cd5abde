# This says the same as ../v3/api.yaml, apart from the reply, which version 2 has no form for.
asyncapi: 2.6.0
id: urn:example:shop
info:
  title: Shop
  version: 1.0.0
  description: Sells things.
  contact: {name: Commerce, email: shop@example.com}
tags: [{name: stock}, {name: orders}]
defaultContentType: application/json
servers:
  main:
    url: kafka://broker.example.com:{port}/shop
    protocol: kafka
    protocolVersion: 3.5
    variables: {port: {enum: ['9092', '9093'], default: '9092'}}
    security: [{login: [write, read]}, {key: []}]
  spare: {url: spare.example.com, protocol: amqp}
channels:
  orders.{region}.{store}:
    description: One topic for each store.
    servers: [main]
    parameters:
      region: {schema: {type: string, enum: [us, eu]}, description: Where it was sold.}
      store: {location: '$message.payload#/store'}
    bindings: {kafka: {topic: shop.orders, partitions: 3}}
    subscribe:
      operationId: announce
      summary: Tells of an order.
      bindings: {kafka: {clientId: {type: string, enum: [shop]}}}
      message: {$ref: '#/components/messages/OrderPlaced'}
  stock:
    bindings: {amqp: {is: routingKey, exchange: {name: depot, durable: true}}}
    x-retention: {days: 7}
    publish:
      bindings: {amqp: {cc: [south, north], ack: true}}
      message: {name: StockAsked, contentType: text/plain, payload: {type: string}}
  answers:
    subscribe:
      message: {name: StockCounted, payload: {type: integer}}
components:
  securitySchemes:
    key: {type: httpApiKey, in: header, name: X-Key, description: Ask us for one.}
    login:
      type: oauth2
      flows:
        clientCredentials:
          tokenUrl: https://example.com/token
          scopes: {write: Places orders., read: Reads orders.}
  messages:
    OrderPlaced:
      title: Order placed
      summary: Someone has ordered.
      correlationId: {location: '$message.header#/trace', description: Follows an order.}
      bindings: {kafka: {key: {$ref: '#/components/schemas/Key'}, bindingVersion: 0.5.0}}
      payload: {type: object, properties: {store: {type: string}}}
      examples: [{name: Small, payload: {store: Leeds}}]
  schemas:
    Key:
      type: object
      description: Keeps a tenant's orders together.
      properties:
        tenant: {type: string}
        parent: {$ref: '#/components/schemas/Key'}

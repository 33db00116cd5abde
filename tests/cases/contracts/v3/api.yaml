asyncapi: 3.0.0
id: urn:example:shop
info:
  title: Shop
  version: 1.0.0
  description: Sells things.
  contact: {name: Commerce, email: shop@example.com}
  tags: [{name: orders}, {name: stock}]
defaultContentType: application/json
servers:
  main:
    host: broker.example.com:{port}
    pathname: /shop
    protocol: kafka
    protocolVersion: '3.5'
    variables: {port: {enum: ['9092', '9093'], default: '9092'}}
    security:
      - $ref: '#/components/securitySchemes/key'
      - type: oauth2
        scopes: [read, write]
        flows:
          clientCredentials:
            tokenUrl: https://example.com/token
            availableScopes: {read: Reads orders., write: Places orders.}
  spare: {host: spare.example.com, protocol: amqp}
channels:
  orders:
    address: orders.{region}.{store}
    description: One topic for each store.
    servers: [{$ref: '#/servers/main'}]
    parameters:
      region: {enum: [eu, us], description: Where it was sold.}
      store: {location: '$message.payload#/store'}
    bindings: {kafka: {topic: shop.orders, partitions: 3}}
    messages:
      OrderPlaced: {$ref: '#/components/messages/OrderPlaced'}
  stock:
    address: stock
    bindings: {amqp: {exchange: {name: depot, durable: true}}}
    x-retention: {days: 7}
    messages:
      StockAsked: {$ref: '#/components/messages/StockAsked'}
  answers:
    address: answers
    messages:
      StockCounted: {payload: {type: integer}}
operations:
  announce:
    action: send
    channel: {$ref: '#/channels/orders'}
    summary: Tells of an order.
    traits: [{bindings: {kafka: {clientId: {type: string, enum: [shop]}}}}]
  count:
    action: receive
    channel: {$ref: '#/channels/stock'}
    bindings: {amqp: {cc: [north, south], ack: true}}
    reply:
      address: {location: '$message.header#/replyTo'}
      channel: {$ref: '#/channels/answers'}
components:
  securitySchemes:
    key: {type: httpApiKey, in: header, name: X-Key, description: Ask us for one.}
  messages:
    OrderPlaced:
      title: Order placed
      summary: Someone has ordered.
      correlationId: {location: '$message.header#/trace', description: Follows an order.}
      bindings: {kafka: {key: {$ref: '#/components/schemas/OrderKey'}, bindingVersion: 0.5.0}}
      payload: {type: object, properties: {store: {type: string}}}
      examples: [{name: Small, payload: {store: Leeds}}]
    StockAsked:
      contentType: text/plain
      payload: {type: string}
  schemas:
    OrderKey:
      type: object
      description: Keeps a tenant's orders together.
      properties:
        tenant: {$ref: '#/components/schemas/Tenant'}
        parent: {$ref: '#/components/schemas/OrderKey'}
    Tenant: {type: string}

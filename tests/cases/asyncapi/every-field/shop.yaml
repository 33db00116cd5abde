asyncapi: 3.0.0
id: urn:example:shop
info:
  title: Shop
  version: 1.0.0
  description: Takes orders.
  termsOfService: https://example.com/terms
  contact: {name: Checkout team, email: checkout@example.com}
  license: {name: MIT, url: https://example.com/mit}
  tags: [{name: retail, description: All that sells.}]
  externalDocs: {url: https://example.com/shop}
  x-tier: gold
defaultContentType: application/json
servers:
  broker:
    host: '{stage}.example.com'
    pathname: /events
    protocol: kafka
    protocolVersion: '3.5'
    title: Main broker
    description: Runs in three zones.
    tags: [{name: managed}]
    variables:
      stage: {description: Which copy to use., default: production, enum: [production, rehearsal]}
    security: [{$ref: '#/components/securitySchemes/login'}]
    bindings:
      kafka: {schemaRegistryUrl: https://registry.example.com}
channels:
  orders:
    address: orders.{region}
    title: Orders by region
    description: Has every order.
    servers: [{$ref: '#/servers/broker'}]
    tags: [{name: hot}]
    externalDocs: {url: https://example.com/orders}
    parameters:
      region: {enum: [emea, apac], location: '$message.payload#/region'}
    bindings:
      kafka: {topic: orders, partitions: 12, bindingVersion: 0.5.0}
    messages:
      OrderPlaced: {$ref: '#/components/messages/OrderPlaced'}
  answers:
    address: null
    messages:
      OrderAccepted:
        payload: {type: object, properties: {eta: {type: string}}}
operations:
  placeOrder:
    action: send
    channel: {$ref: '#/channels/orders'}
    title: Place an order
    summary: Sends an order once it is paid.
    traits: [{tags: [{name: audited}], bindings: {kafka: {clientId: {type: string, const: shop}}}}]
    security:
      - type: oauth2
        scopes: [orders.write]
        flows:
          clientCredentials:
            tokenUrl: https://example.com/token
            availableScopes: {orders.write: Places orders.}
    reply:
      address: {location: '$message.header#/replyTo'}
      channel: {$ref: '#/channels/answers'}
  repeatOrder:
    action: send
    channel: {$ref: '#/channels/orders'}
    reply:
      address: {location: '$message.header#/inbox', description: The sender's own queue.}
components:
  securitySchemes:
    login: {type: scramSha256}
  schemas:
    OrderKey: {description: The number of the tenant., type: string}
  messages:
    OrderPlaced:
      summary: A customer has ordered.
      tags: [{name: money}]
      externalDocs: {url: https://example.com/placed}
      correlationId: {location: '$message.header#/trace', description: Follows one order.}
      bindings:
        kafka:
          key: {$ref: '#/components/schemas/OrderKey'}
      headers: {type: object, properties: {trace: {type: string}}}
      payload: {type: object, properties: {region: {type: string}}}
      examples:
        - {name: small, summary: A small order, headers: {trace: t-1}, payload: {region: emea}}
        - {name: traced, headers: {trace: t-2}}

asyncapi: 2.6.0
info: {title: Archive, version: 1.0.0}
tags: [{name: storage}]
servers:
  gateway:
    url: kafka://gateway.example.com:{port}/in
    protocol: kafka
    variables:
      port: {default: '9092'}
    security: [{token: [orders.read]}, {key: []}]
channels:
  orders.{zone}:
    servers: [gateway]
    parameters:
      zone:
        description: Where the order was placed.
        schema: {type: string, enum: [emea]}
    publish:
      operationId: keepOrder
      tags: [{name: slow}]
      bindings:
        kafka: {groupId: {type: string, const: archive}, bindingVersion: 0.1.0}
      message:
        name: OrderPlaced
        messageId: placed
        contentType: application/vnd.archive+json
        bindings:
          kafka: {schemaIdLocation: header}
        headers: {type: object, properties: {trace: {type: string}}}
        payload: {type: object, properties: {region: {type: string}}}
components:
  securitySchemes:
    key: {type: httpApiKey, in: header, name: X-Archive-Key}
    token:
      type: oauth2
      flows:
        clientCredentials:
          tokenUrl: https://example.com/token
          scopes: {orders.read: Reads orders.}

asyncapi: 3.0.0
info:
  title: Kitchen
  version: 2.1.0
  description:
    $ref: about.md
  x-owner: Back of house
servers:
  broker:
    host: broker.example.com:9092
    protocol: kafka
    security:
      - $ref: '#/components/securitySchemes/login'
channels:
  orders:
    address: tables.{tableId}.orders
    parameters:
      tableId:
        description: The number on the table.
    messages:
      placed:
        $ref: ../common/messages.yaml#/OrderPlaced
  dishes:
    address: dishes
    bindings:
      kafka:
        partitions: 3
    messages:
      ready:
        $ref: '#/components/messages/DishReady'
  stock:
    address: stock
    messages:
      StockAsked:
        payload:
          type: string
  answers:
    address: null
    messages:
      StockCounted:
        payload:
          schemaFormat: application/vnd.apache.avro;version=1.9.0
          schema:
            $ref: ../avro/count.avsc
operations:
  takeOrder:
    action: receive
    channel:
      $ref: '#/channels/orders'
  announce:
    action: send
    channel:
      $ref: '#/channels/dishes'
    messages:
      - $ref: '#/channels/dishes/messages/ready'
  ask:
    action: send
    channel:
      $ref: '#/channels/stock'
    reply:
      channel:
        $ref: '#/channels/answers'
components:
  securitySchemes:
    login:
      type: scramSha256
  messages:
    DishReady:
      summary: A dish can be taken out.
      contentType: application/json
      traits:
        - $ref: ../common/traits.yaml#/traced
      headers:
        type: object
        properties:
          station:
            type: string
      payload:
        type: object
        required: [dish]
        properties:
          dish:
            $ref: '#/components/schemas/Dish'
          minutes:
            type: integer
      examples:
        - name: Soup
          payload:
            dish:
              name: Leek soup
  schemas:
    Dish:
      type: object
      properties:
        name:
          type: string

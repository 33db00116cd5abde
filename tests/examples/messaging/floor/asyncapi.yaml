asyncapi: 2.6.0
info:
  title: Floor
  version: 1.0.0
channels:
  tables.{table}.orders:
    parameters:
      table:
        schema:
          type: integer
    subscribe:
      operationId: order
      message:
        $ref: ../common/messages.yaml#/OrderPlaced
  dishes:
    publish:
      message:
        name: DishReady
        contentType: application/json
        traits:
          - contentType: application/vnd.bistro+json
        payload:
          type: object
          properties:
            minutes:
              type: number
  tips:
    subscribe:
      message:
        oneOf:
          - name: TipLeft
            schemaFormat: application/vnd.apache.avro;version=1.9.0
            payload:
              type: record
              name: Tip
              fields:
                - name: cents
                  type: long
          - name: TipShared

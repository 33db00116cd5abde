openapi: 3.1.0
info: {title: Shop, version: 1.0.0}
security: [{key: []}]
webhooks:
  paymentSettled:
    summary: About payments.
    servers: [{url: 'https://hooks.example.com'}]
    parameters:
      - {name: X-Signature, in: header, required: true, schema: {type: string}}
    post:
      summary: The money has arrived.
      tags: [payments, money]
      x-retries: 3
      parameters:
        - {name: attempt, in: query, required: true, schema: {type: integer}}
        - {name: X-Modes, in: header, explode: true, schema: {type: array}}
      requestBody:
        required: true
        description: The payment.
        content:
          application/json:
            schema: {type: object, properties: {id: {type: string}}}
            examples: {small: {summary: A small one., value: {id: p1}}}
          application/xml:
            schema: {type: object, properties: {ref: {type: number}}}
      responses:
        '200':
          description: Taken.
          headers: {Retry-After: {schema: {type: integer}}}
          content: {text/plain: {schema: {enum: [accepted, ignored]}}}
        '410': {description: Send no more.}
components:
  securitySchemes:
    key: {type: apiKey, in: header, name: X-Key}

traced:
  contentType: text/plain
  correlationId:
    location: $message.header#/trace
  headers:
    type: object
    properties:
      trace:
        $ref: '#/traceId'
traceId:
  type: string
  description: Follows one order everywhere.

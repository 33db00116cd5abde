OrderPlaced:
  description: A table has ordered.
  payload:
    type: object
    required: [table]
    properties:
      table:
        type: integer

openapi: 3.0.3
info:
  title: Bookings
  version: '1'
paths: {}
x-webhooks:
  table.booked:
    post:
      summary: Someone has booked a table.
      parameters:
        - name: Signature
          in: header
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Booking'
      responses:
        '200':
          description: Taken.
components:
  schemas:
    Booking:
      type: object
      properties:
        note:
          type: string
          nullable: true
    Unrelated:
      $ref: '#/components/schemas/Missing'

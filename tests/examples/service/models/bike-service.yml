id: Bike
service:
  calls:
    - {get: freeBikes, resp: BikeList, input: {station: Serial, limit: integer}, required: [Serial]}
    - {set: hire, resp: Bike, input: Hire, required: true}
definitions:
  BikeList:
    items: {$ref: Bike}
  Hire:
    properties:
      bike: {$ref: Serial}
      minutes: {type: integer}
    required: [bike]

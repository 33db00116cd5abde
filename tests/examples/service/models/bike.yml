id: Bike
description: A bicycle that can be hired.
properties:
  number: {$ref: 'Common#/definitions/Serial'}
  size: {enum: [small, medium, large]}
  position: !include position.yml
required: [number]

type: object
properties:
  size: {type: number}

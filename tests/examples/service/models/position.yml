properties:
  latitude: {type: number}
  longitude: {type: number}

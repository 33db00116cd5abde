description: The dishes of one meal.
type: object
properties:
  courses:
    type: array
    items: {$ref: "https://example.com/schemas/recipe"}

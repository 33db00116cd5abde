{_description: A weight., properties: {grams: {type: integer}}, required: [grams]}

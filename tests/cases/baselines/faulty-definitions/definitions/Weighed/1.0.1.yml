{_description: A weight., properties: {grams: {type: string}}, required: [grams]}

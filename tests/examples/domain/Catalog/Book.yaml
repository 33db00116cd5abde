$id: /Catalog/Book.yaml
title: Book
description: A title that the library has one or more copies of.
x-schema-type: Aggregate
type: object
properties:
  isbn: {type: string, pattern: '^[0-9]{13}$'}
  published: {type: string, format: date}
  copies:
    type: array
    items:
      type: object
      properties:
        barcode: {type: string}
        state:
          type: string
          enum: [ON_SHELF, LENT]
          x-enum-description: {ON_SHELF: Can be borrowed, LENT: Is with a member}
      required: [barcode]
required: [isbn]
examples:
  - {isbn: '9780000000002', published: '2021-05-04', copies: [{barcode: C-1, state: LENT}]}

$id: /Lending/Loan.yaml
title: Loan
description: One book with one member.
x-schema-type: Entity
x-errors:
  - {type: OTHER, text: Known gap in the due dates}
  - {type: WRONG, text: Renewals are counted twice}
type: object
properties:
  book: {type: string, x-references: ../Catalog/Book.yaml}
  renewals: {type: integer, minimum: 0}
  fees:
    type: array
    items: {$ref: ./Fees/Fee.yaml, x-reference-type: AGGREGATES}
required: [book]

$id: /Lending/Fees/Fee.yaml
title: Fee
description: Money that is owed for a loan.
x-schema-type: ValueObject
type: object
discriminator: {propertyName: reason}
properties:
  reason: {type: string}
required: [reason]
oneOf:
  - type: object
    properties:
      reason: {type: string, const: LATE}
      days: {type: integer}
    required: [reason]
  - type: object
    properties:
      reason: {type: string, const: LOST}
      cents: {type: integer, format: int64}
    required: [reason]

$id: /Lending
title: Lending
description: Loans and what they cost.
openApi:
  paths:
    /loans/{id}:
      get:
        parameters:
          - {name: id, in: path, required: true, schema: {type: string}}
        responses:
          '200':
            description: The loan
            content:
              application/json:
                schema: {$ref: ./Loan.yaml}

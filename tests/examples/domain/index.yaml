title: Town Library
description: What the library owns, and who has borrowed it.
todos: [Model reservations]
links:
  - {text: Lending rules, link: ./Lending/index.yaml}
exclusions:
  - {type: OTHER, textPattern: ^Known, idPattern: Loan, reason: Goes away with the old desk system}

$schema: https://example.com/unheard-of
_description: |
  ```mermaid
  no such diagram
  ```
allOf:
  - {properties: {box: {type: string}}, additionalProperties: false}
  - {properties: {tape: {type: string}}}

id: Common
definitions:
  Serial: {type: string}

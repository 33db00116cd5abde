# Markup in every name, description and value. All of it must stay text.
_abbrev: '<b>"'
_description: &text |
  </script><script>alert(1)</script> */ """ \u002a/ ]]> --> {{ 1 }} ${1} [link](javascript:alert(1))
  <svg onload=alert(1)>
type: object
properties:
  meta: {type: object, properties: {id: {type: string}, type: {type: string}, version: {type: string}}}
  data:
    type: object
    properties:
      &name '"''><img src=x onerror=alert(1)></script>*/':
        _description: *text
        _format: *name
        type: string
        enum: [*name, plain]
        default: *name
  links: {type: array}
_links:
  *name : {description: *text, required: false, multiple: true, targets: {any_type: false, types: [Other]}}
_history:
  - {version: 1.0.0, changes: *text}

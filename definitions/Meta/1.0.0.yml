$schema: https://json-schema.org/draft/2020-12/schema
_name: Meta
_version: 1.0.0
_description: >-
  Identifies an event and says who sent it and when. It has the same shape in every event,
  so a consumer can route and deduplicate without reading `data`.
type: object
properties:
  id:
    _description: >-
      The identity of this event, and the value that links point at. A resent event keeps
      its id.
    _format: A lowercase UUID
    type: string
    format: uuid
  type:
    _description: The name of the event, such as `ParcelScanned`.
    type: string
  version:
    _description: The version of the definition that the event follows.
    _format: '`MAJOR.MINOR.PATCH`'
    type: string
  time:
    _description: >-
      When the thing happened, which may be hours before the event is sent.
    _format: RFC 3339, with the local UTC offset
    type: string
    format: date-time
  source:
    _description: The sender of the event.
    type: object
    properties:
      party:
        _description: The company that answers for the event.
        _format: A domain name, such as `carrier.example.com`
        type: string
        format: hostname
      system:
        _description: The application or device that produced it.
        type: string
    required: [party]
    additionalProperties: false
  test:
    _description: >-
      Marks a rehearsal. Nobody should dispatch a van or move money for it.
    type: boolean
    default: false
required: [id, type, version, time, source]
additionalProperties: false
_history:
  - version: 1.0.0
    changes: First version.

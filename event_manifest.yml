# Editions, oldest first: sets of event versions that were released together.
- name: Kraft
  tag: edition-kraft
  release_date: '2025-03-10'
  events:
    DeliveryAttempted: 1.0.0
    DeliveryScheduled: 1.0.0
    LabelIssued: 1.0.0
    ParcelCollected: 1.0.0
    ParcelDelivered: 1.0.0
    ParcelScanned: 1.0.1
    RefundIssued: 1.0.0
    ReturnReceived: 1.0.0
    ReturnRequested: 1.0.0
    ShipmentBooked: 1.0.0
    ShipmentCancelled: 1.0.0
- name: Twine
  tag: edition-twine
  release_date: '2026-02-16'
  events:
    DamageReported: 0.1.0
    DeliveryAttempted: 1.0.0
    DeliveryScheduled: 1.0.0
    LabelIssued: 1.0.0
    ParcelCollected: 1.0.0
    ParcelDelivered: 1.1.0
    ParcelScanned: 1.1.0
    RefundIssued: 1.0.0
    ReturnReceived: 1.0.0
    ReturnRequested: 2.0.0
    ShipmentBooked: 2.0.0
    ShipmentCancelled: 1.0.0

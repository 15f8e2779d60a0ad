title: Friday flag N
description: >-
  A disconnect for Monday is overdue by the time a crew is free, which is on Friday.
  The retailer does not authorize Friday work, so the disconnect waits until Monday.
staffedOnWeekends: false
premises:
  - { esiId: '1008901000000000000051', meter: crew, backlogDays: 4 }
steps:
  - at: 2026-03-02T08:00
    request: { purpose: DC001, newReference: D1, fridayAuthorized: false }
  - at: 2026-03-06T18:00
    expect: { orders: { D1: pending }, exceptions: [disconnectOverdue] }
  - at: 2026-03-09T18:00
    expect: { orders: { D1: completed }, power: off }

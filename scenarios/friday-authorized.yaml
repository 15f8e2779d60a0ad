title: Friday flag Y
description: >-
  A disconnect for Monday is overdue by the time a crew is free, which is on Friday.
  The retailer is staffed on weekends and authorizes Friday work, so the power goes off on Friday.
staffedOnWeekends: true
premises:
  - { esiId: '1008901000000000000041', meter: crew, backlogDays: 4 }
steps:
  - at: 2026-03-02T08:00
    request: { purpose: DC001, newReference: D1, fridayAuthorized: true }
  - at: 2026-03-06T18:00
    expect: { orders: { D1: completed }, power: off }

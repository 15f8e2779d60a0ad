title: Disconnect, payment and reconnect
description: >-
  The guide's third chain. A customer is disconnected for non-payment and pays. The reconnect cites the
  disconnect, and the power is back the same day.
premises:
  - esiId: '10443720000000031'
steps:
  - at: 2026-03-02T09:00
    request: { purpose: DC001, newReference: D1, requestedDate: 2026-03-03 }
  - at: 2026-03-03T11:30
    record: { kind: payment }
    expect: { power: off, powerOwed: true, exceptions: [reconnectDue] }
  - at: 2026-03-03T11:45
    request: { purpose: RC001, newReference: R1 }
  - at: 2026-03-03T14:00
    expect: { orders: { D1: completed, R1: completed }, power: on, powerOwed: false, exceptions: [] }

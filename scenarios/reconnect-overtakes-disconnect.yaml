title: A reconnect overtakes its disconnect
description: >-
  The disconnect is held up on its way, and the customer pays. Oncor holds the reconnect for an hour, rejects
  it, and then works the disconnect when it comes. The customer has paid and is stranded.
premises:
  - esiId: '10443720000000061'
steps:
  - at: 2026-03-03T08:00
    request: { purpose: DC001, newReference: D1 }
    delayHours: 3
  - at: 2026-03-03T08:20
    record: { kind: payment }
  - at: 2026-03-03T08:30
    request: { purpose: RC001, newReference: R1 }
  - at: 2026-03-03T10:00
    expect: { orders: { R1: rejected }, power: mayBeOff, exceptions: [disconnectStillLive] }
  - at: 2026-03-03T14:00
    expect: { orders: { D1: completed }, power: off, powerOwed: true, exceptions: [stranded] }

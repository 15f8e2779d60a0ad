title: A switch hold
description: >-
  A customer enters a payment plan and later pays it off. Each 650_02 only acknowledges its request: the
  814_20 that evening says that the hold is on, or off.
premises:
  - esiId: '10443720000000091'
steps:
  - at: 2026-03-02T10:00
    request: { purpose: SH001, newReference: H1 }
  - at: 2026-03-16T16:00
    record: { kind: planPaid }
    expect: { orders: { H1: confirmed }, exceptions: [holdRemovalDue] }
  - at: 2026-03-17T09:00
    request: { purpose: SH002, newReference: H2 }
  - at: 2026-03-17T19:00
    expect: { orders: { H2: confirmed }, exceptions: [] }

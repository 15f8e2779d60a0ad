title: A change is accepted
description: >-
  The guide's first chain. The retailer moves a clearance disconnect by two days. The change and the
  original each get their own response, and the work is done on the new date.
premises:
  - esiId: '10443720000000011'
steps:
  - at: 2026-03-02T09:00
    request: { purpose: DC002, newReference: D1, requestedDate: 2026-03-10 }
  - at: 2026-03-02T14:00
    request: { action: change, reference: D1, newReference: C1, requestedDate: 2026-03-12 }
  - at: 2026-03-11T18:00
    expect: { orders: { D1: pending }, power: on }
  - at: 2026-03-12T18:00
    expect: { orders: { D1: completed }, power: off, powerOwed: false }

title: A weather moratorium
description: >-
  A disconnect is pending when a moratorium is declared, and comes back unexecutable. The book will not send
  another while the moratorium lasts. The one sent after it is worked.
premises:
  - { esiId: '10400510000000081', county: Dallam County }
steps:
  - at: 2026-01-26T09:00
    request: { purpose: DC001, newReference: D1, requestedDate: 2026-01-27 }
  - at: 2026-01-27T06:00
    moratorium: { county: Dallam County, from: 2026-01-27, to: 2026-01-29 }
  - at: 2026-01-28T09:00
    request: { purpose: DC001, newReference: D2 }
  - at: 2026-02-02T09:00
    request: { purpose: DC001, newReference: D3 }
  - at: 2026-02-02T18:00
    expect: { orders: { D1: unexecutable, D3: completed }, power: off, powerOwed: false }

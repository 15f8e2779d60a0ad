title: A cancel is accepted
description: >-
  The guide's second chain. The retailer cancels a re-read. The cancel is accepted and the original comes
  back unexecutable, which together make the order cancelled.
premises:
  - esiId: '10443720000000021'
steps:
  - at: 2026-03-02T09:00
    request: { purpose: RD002, newReference: M1, requestedDate: 2026-03-04 }
  - at: 2026-03-02T14:00
    request: { action: cancel, reference: M1, newReference: C1 }
  - at: 2026-03-02T16:00
    expect: { orders: { M1: cancelled }, exceptions: [] }

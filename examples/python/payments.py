"""Takes a payment, reconnects if power is owed, and follows the feed. It needs only Python 3.8.

Usage: TXSET_TOKEN=... python3 payments.py URL ESI_ID PAYMENT_ID PAID_AT
"""

import json
import os
import sys
import urllib.error
import urllib.request

url, esi_id, payment_id, paid_at = sys.argv[1:]


def call(path, body=None):
    request = urllib.request.Request(
        f"{url}/api/v1{path}",
        data=None if body is None else json.dumps(body).encode(),
        headers={
            "Authorization": f"Bearer {os.environ.get('TXSET_TOKEN', '')}",
            "Content-Type": "application/json",
        },
    )
    try:
        with urllib.request.urlopen(request, timeout=60) as response:
            return json.load(response)
    except urllib.error.HTTPError as error:
        sys.exit(f"{path}: {error.code} {error.read().decode()}")


# The same fact twice is one fact, so a retry is safe.
[payment] = call("/facts", [{"kind": "payment", "esiId": esi_id, "at": paid_at, "note": payment_id}])
if payment["outcome"] == "refused":
    sys.exit(payment["problems"][0]["message"])
print("payment", payment["outcome"])

# The key makes a retry of the reconnect safe too.
if call(f"/premises/{esi_id}")["powerOwed"]:
    reconnect = call(f"/premises/{esi_id}/reconnect", {"idempotencyKey": payment_id})
    print("reconnect", reconnect["outcome"])

# A real back end saves the cursor, and asks again every few seconds.
cursor = 0
while changes := call(f"/changes?after={cursor}")["items"]:
    for change in changes:
        if change["type"] == "exception" and not change["backfill"]:
            print(change["exception"]["kind"], change["event"])
        cursor = change["cursor"]

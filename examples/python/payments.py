"""Takes a payment and follows the feed. With automatic.reconnect on, the service sends the reconnect.

Usage: TXSET_TOKEN=... python3 payments.py URL ESI_ID PAYMENT_ID PAID_AT
"""

import json, os, sys, urllib.request

url, esi_id, payment_id, paid_at = sys.argv[1:]


def post(path, body):
    headers = {"Authorization": f"Bearer {os.environ.get('TXSET_TOKEN', '')}", "Content-Type": "application/json"}
    request = urllib.request.Request(f"{url}/api/v1{path}", json.dumps(body).encode(), headers)
    return json.load(urllib.request.urlopen(request, timeout=60))


# The key makes a retry safe.
[payment] = post("/facts", [{"kind": "payment", "esiId": esi_id, "at": paid_at, "idempotencyKey": payment_id}])
if payment["outcome"] == "refused":
    sys.exit(payment["problems"][0]["message"])
print("payment", payment["outcome"], *[one["purpose"] for one in payment["queued"]])

# The book keeps our place under this name. Each call says how far we have got.
changes = []
while changes := post(f"/follow/billing?after={changes[-1]['cursor']}" if changes else "/follow/billing", {})["items"]:
    for change in changes:
        if change["type"] == "sent":
            print(change["purpose"], "has left")

"""Joins the tracker to the test kit: txset verify --exec "python3 verify.py" """

import json
import sys
from datetime import datetime

from tracker import Tracker

for line in sys.stdin:
    call = json.loads(line)
    method, args = call["method"], call["args"]
    try:
        answer = {"result": None}
        if method == "reset":
            tracker = Tracker()
        elif method == "setTime":
            tracker.set_time(datetime.fromisoformat(args[0].replace("Z", "+00:00")))
        elif method in ("deliver", "status", "overdue", "disconnected", "stranded"):
            answer = {"result": getattr(tracker, method)(*args)}
        else:
            answer = {"unsupported": True}
    except Exception as error:
        answer = {"error": repr(error)}
    print(json.dumps(answer), flush=True)

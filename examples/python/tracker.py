"""A small tracker of 650 orders, as a retailer might write it. `verify.py` joins it to `txset verify`."""

from datetime import date, timedelta
from zoneinfo import ZoneInfo

CENTRAL = ZoneInfo("America/Chicago")
HOLIDAYS = {date(2026, *day) for day in [(1, 1), (1, 19), (5, 25), (7, 3), (9, 7), (11, 26), (11, 27), (12, 24), (12, 25)]}
HOLIDAYS.add(date(2027, 1, 1))
ENDINGS = {"51": "completed", "9": "unexecutable", "U": "rejected", "PT": "permitRequired"}
NON_PAY = ("DC001", "DC005")


def segments_in(text):
    """Each ISA names the delimiters of its own interchange."""
    while text := text.lstrip("\r\n"):
        if text.startswith("ISA"):
            element, terminator = text[3], text[105]
        segment, _, text = text.partition(terminator)
        yield segment.split(element)


def field(segments, position, *start):
    found = next((one for one in segments if tuple(one[: len(start)]) == start), [])
    return found[position] if position < len(found) else ""


class Tracker:
    def __init__(self):
        self.requests, self.responses, self.holds, self.unreadable = {}, {}, [], set()
        self.today = None

    def set_time(self, now):
        self.today = now.astimezone(CENTRAL).date()

    def deliver(self, edi):
        for segment in segments_in(edi):
            if segment[0] == "GS":
                group = segment[6]
            elif segment[0] == "ST":
                segments = [segment]
            elif segment[0] == "SE":
                self._take(segments, group)
            elif segment[0] not in ("ISA", "GE", "IEA"):
                segments.append(segment)

    def _take(self, segments, group):
        _, kind, control = segments[0]
        message = {
            "reference": field(segments, 2, "BGN"),
            "date": field(segments, 3, "BGN"),
            "cites": field(segments, 6, "BGN"),
            "action": field(segments, 8, "BGN"),
            "purpose": field(segments, 2, "REF", "8X"),
            "esi_id": field(segments, 3, "REF", "Q5"),
            "requested": field(segments, 2, "DTM", "211"),
            "done_at": field(segments, 2, "DTM", "243") + field(segments, 3, "DTM", "243"),
            "place": (group, control),
        }
        if kind == "997":
            for named, verdict in zip(segments, segments[1:]):
                if verdict[:2] == ["AK5", "R"]:
                    self.unreadable.add((field(segments, 2, "AK1"), named[2]))
        elif kind == "814":
            self.holds.append({**message, "held": field(segments, 2, "REF", "SH") == "Y"})
        else:
            is_request = field(segments, 1, "BGN") == "13"
            (self.requests if is_request else self.responses).setdefault(message["reference"], message)

    def _answers(self, request):
        return [one for one in self.responses.values() if one["cites"] == request["reference"]]

    def _standing_answer(self, order):
        """Work that was done outranks any other answer. Otherwise the first stands."""
        endings = [one for one in self._answers(order) if one["action"] in ENDINGS]
        return min(endings, key=lambda one: (one["action"] != "51", one["date"]), default={})

    def _is_cancelled(self, order):
        cancels = [one for one in self.requests.values() if (one["cites"], one["action"]) == (order["reference"], "C")]
        is_accepted = any(answer["action"] == "WQ" for one in cancels for answer in self._answers(one))
        return is_accepted and order["purpose"] not in NON_PAY

    def status(self, reference):
        order = self.requests[reference]
        status = ENDINGS.get(self._standing_answer(order).get("action"), "pending")
        if status in ("pending", "unexecutable") and self._is_cancelled(order):
            return "cancelled"
        if status == "pending" and order["place"] in self.unreadable:
            return "rejected"
        if not order["purpose"].startswith("SH") or status not in ("pending", "completed"):
            return status
        wanted = (order["esi_id"], order["purpose"] == "SH001")
        if any((one["esi_id"], one["held"]) == wanted and one["date"] >= order["date"] for one in self.holds):
            return "confirmed"
        return "acknowledged" if status == "completed" else status

    def overdue(self, reference):
        order = self.requests[reference]
        if order["purpose"] not in NON_PAY or self.status(reference) != "pending":
            return False
        day, left = date(*map(int, (order["requested"][:4], order["requested"][4:6], order["requested"][6:]))), 3
        while left:
            day += timedelta(days=1)
            left -= day.weekday() < 5 and day not in HOLIDAYS
        return self.today > day

    def _originals(self, esi_id, prefix):
        return [
            one
            for one in self.requests.values()
            if (one["esi_id"], one["action"]) == (esi_id, "IT") and one["purpose"].startswith(prefix)
        ]

    def disconnected(self, esi_id):
        def last_worked(prefix):
            answers = [self._standing_answer(one) for one in self._originals(esi_id, prefix)]
            return max((one["done_at"] for one in answers if one.get("action") == "51"), default="")

        return last_worked("DC") > last_worked("RC")

    def stranded(self, esi_id):
        statuses = {self.status(one["reference"]) for one in self._originals(esi_id, "RC")}
        return self.disconnected(esi_id) and "pending" not in statuses and bool(statuses - {"cancelled"})

"""Functions for meeting.lp."""
import datetime

from clingo import Function, String


def days(first, count):
    start = datetime.date.fromisoformat(first.string)
    return [String(str(start + datetime.timedelta(n))) for n in range(count.number)]


def weekday(day):
    names = "mon tue wed thu fri sat sun".split()
    return Function(names[datetime.date.fromisoformat(day.string).weekday()])

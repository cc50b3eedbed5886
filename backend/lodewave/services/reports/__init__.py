"""Receivers feed the server."""

from lodewave.services.reports.assignments import assignment_of
from lodewave.services.reports.health import ReceiverHealth, health_of
from lodewave.services.reports.taking import take_report

__all__ = ["ReceiverHealth", "assignment_of", "health_of", "take_report"]

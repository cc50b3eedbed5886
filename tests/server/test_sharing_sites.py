"""Two processes' live fusion, on one site."""

from lodewave.services.fusing.live import LiveFusion
from lodewave.store.leases import Leases
from lodewave.store.models import BacklogRow, EventRow
from tests.server.test_fusing import Hall, clock, rows  # noqa: F401


def test_a_site_stays_put_while_quiet_and_comes_back_without_repeating_news(database, clock):  # noqa: F811
    hall, (first, second) = Hall(database), (LiveFusion(database, Leases(database, 6)) for _ in range(2))

    def live(seconds, place_m, *running):
        for _ in range(seconds):
            clock.now_s += 1
            if place_m:
                hall.hear([0, 1, 2], [clock.now_s], place_m)
            for fusion in running:
                fusion.step()

    def news():
        return [one.key for one in rows(database, EventRow, EventRow.zone.is_not(None))]

    live(5, (11, 11), first, second)
    live(10, None, second, first)
    live(1, (11, 11), second)
    assert rows(database, BacklogRow, BacklogRow.stage == "live"), "the second took the site"
    before = news()
    live(25, (15, 2), second)
    live(1, (15, 2), second, first)
    assert len(moved := news()) > len(before)
    live(10, (15, 2), first)
    assert not rows(database, BacklogRow, BacklogRow.stage == "live")
    assert news() == moved

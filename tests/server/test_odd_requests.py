"""No request, however odd, gets a 500, or stores something that later gets one."""

import contextlib
import random

import hypothesis
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase
from hypothesis.configuration import set_hypothesis_home_dir
from schemathesis import GenerationMode

from tests.support.fuzzing import ODD_VALUES, SCALE, paths_in, with_value
from tests.support.probing import Probe


@pytest.fixture
def probe(database, connect, admin, phone, monkeypatch):
    # Or the routes that take a password would answer slowly, and soon with nothing but 429.
    monkeypatch.setattr("lodewave.services.access.passwords._COST", "2:1:1")
    monkeypatch.setattr("lodewave.services.access.attempts.FROM_ONE_ADDRESS", 10**6)
    monkeypatch.setattr("lodewave.services.access.attempts.AT_ONE_SECRET", 10**6)
    return Probe(database, connect, admin, phone)


def made_up(strategy, seed):
    cases = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=2 * SCALE,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @hypothesis.given(strategy)
    def collect(case):
        cases.append(case)

    # Some operations have nothing to get wrong.
    with contextlib.suppress(hypothesis.errors.Unsatisfiable, schemathesis.core.control.SkipTest):
        collect()
    return cases


@pytest.fixture(scope="module")
def cases_by_name(tmp_path_factory):
    """Making them up is the slow part, so both databases get the same."""
    set_hypothesis_home_dir(tmp_path_factory.mktemp("hypothesis"))
    return {}


def test_requests_that_schemathesis_makes_up(probe, cases_by_name):
    schema, accepted = schemathesis.openapi.from_dict(probe.schema), 0
    for seed, operation in enumerate(probe.operations):
        if operation.name not in cases_by_name:
            modes = list(GenerationMode) if SCALE > 1 else [GenerationMode.POSITIVE]
            strategies = (schema[operation.path][operation.method].as_strategy(mode) for mode in modes)
            cases_by_name[operation.name] = [case for one in strategies for case in made_up(one, seed)]
        for case in cases_by_name[operation.name]:
            path = probe.good_request(operation)["path"]
            path |= {name: value for name, value in case.path_parameters.items() if name not in probe.ids}
            body = case.body if isinstance(case.body, dict | list | str | int | float | bytes) else None
            for role in probe.clients if "/sessions" in operation.path else [operation.role]:
                accepted += probe.send(
                    operation, {"path": path, "query": case.query or {}, "body": body}, role
                )
    assert not probe.failures
    assert accepted > len(probe.operations)


def test_one_odd_value_in_a_good_request(probe):
    """Made-up requests seldom pass every check, so they seldom reach the database. These do."""
    rng, has_used = random.Random(0), False
    for operation in probe.operations:
        if operation.method == "GET" and not has_used:
            probe.use_what_is_stored()
            has_used = True
        places = [(one["in"], one["name"]) for one in operation.parameters if one["name"] not in probe.ids]
        if body := probe.good_request(operation)["body"]:
            places += [("body", *at) for at in paths_in(body)]
        for place in places:
            for value in rng.sample(ODD_VALUES, min(SCALE, len(ODD_VALUES))):
                request = probe.good_request(operation)
                if place[0] != "body":
                    request.setdefault(place[0], {})[place[1]] = None
                accepted = probe.send(operation, with_value(request, place, value))
                # The next update overwrites this one.
                if accepted and operation.name.startswith("update") and rng.random() < (SCALE - 1) / 200:
                    probe.use_what_is_stored()
        if operation.name in probe.examples:
            assert probe.send(operation, probe.good_request(operation)), f"{operation.name}: a bad example"
    assert not probe.failures

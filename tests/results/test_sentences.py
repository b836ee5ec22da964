"""A description says every difference between two services, and nothing that is not one."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from lsndp.problem import Service, Via
from lsndp.results.sentences import changes
from tests.builders import network, service, tiny_instance

INSTANCE = tiny_instance()


def described(old, new):
    return " ".join(changes(INSTANCE, *(network(replace(s, name="X")) for s in (old, new))))


@pytest.mark.parametrize(
    ("old", "new", "sentence"),
    [
        ("ABCD", "ABCBD", "calls at Port B twice, not once"),
        ("ABCD", "ADCBD", "calls at Port D twice, not once; sails the other way round"),
        ("ABCDE", "ABCDBE", "calls at Port B twice, not once"),
        ("ABCDE", "ACBEDB", "calls at Port B twice, not once; changes the order of its calls"),
        ("ABAC", "ABC", "calls at Port A once, not twice"),
        ("ABC", "AD", "drops the calls at Port B and Port C; adds the call at Port D"),
    ],
)
def test_a_second_call_does_not_hide_a_new_order(old, new, sentence):
    assert described(service(old), service(new)) == f"Service 1 (X, Small) {sentence}."


def test_a_new_name_is_said():
    old, new = (network(replace(service("AB", 1), name=name)) for name in ("West", "East"))
    assert changes(INSTANCE, old, new) == ["Service 1 (West, Small) is renamed East."]


def turns(items):
    return {tuple(items[at:] + items[:at]) for at in range(len(items))}


def keeps_order(old, new):
    """Whether leaving out only the calls that the other lacks can make the two cycles equal."""
    kept = (Counter(old) & Counter(new)).total()
    reduced = {turn for calls in combinations(old, kept) for turn in turns(calls)}
    return kept == 0 or any(calls in reduced for calls in combinations(new, kept))


def legs(each, values):
    """The values on each pair of ports."""
    found = {}
    for pair in zip(each.calls, each.calls[1:] + each.calls[:1], values, strict=True):
        found.setdefault(pair[:2], Counter())[pair[2]] += 1
    return found


def differs_on_a_kept_leg(old, new, values):
    a, b = legs(old, values(old)), legs(new, values(new))
    return any(a[leg] - b[leg] and b[leg] - a[leg] for leg in a.keys() & b.keys())


def random_pair(rng):
    def stop():
        via = rng.choice(list(Via), p=[0.7, 0.1, 0.1, 0.1])
        return str(rng.choice(list("ABCDEF"))), Via(via), int(rng.choice([48, 72]))

    def built(stops, vessel_class, vessels, start_hour):
        calls, via, hours = zip(*stops, strict=True)
        times = (hours, start_hour if kind == 2 else None) if kind else ()
        return Service(vessel_class, calls, vessels, via, *times)

    kind, stops = rng.integers(3), [stop() for _ in range(rng.integers(3, 8))]
    old = built(stops, "Small", 2, 30)
    for _ in range(rng.integers(3)):
        at, to = rng.integers(len(stops), size=2)
        match rng.integers(6):
            case 0:
                stops.insert(at, stop())
            case 1 if len(stops) > 2:
                del stops[at]
            case 2:
                stops.insert(to, stops.pop(at))
            case 3:
                stops[at] = (stops[at][0], *stop()[1:])
            case 4:
                stops = stops[at:] + stops[:at]
            case _:
                stops.reverse()
    others = ("Small", "Large"), (2, 3), (30, 40)
    return old, built(stops, *(pair[int(rng.random() < 0.2)] for pair in others))


def test_no_difference_is_hidden_and_none_is_invented():
    rng, seen = np.random.default_rng(0), Counter()
    for _ in range(1000):
        old, new = random_pair(rng)
        text = described(old, new)
        facts = {
            "changes to Large": old.vessel_class != new.vessel_class,
            "has 3 vessels": old.vessels != new.vessels,
            **{f"Port {port}": old.calls.count(port) != new.calls.count(port) for port in "ABCD"},
        }
        for phrase, holds in facts.items():
            assert (phrase in text) == holds, (old, new, text)
        reordered = "order of its calls" in text or "other way round" in text
        assert reordered != keeps_order(old.calls, new.calls), (old, new, text)
        for canal in ("suez", "panama"):

            def passes(each, canal=canal):
                return [via in (canal, Via.BOTH) for via in each.via]

            moved = differs_on_a_kept_leg(old, new, passes)
            if moved or sum(passes(old)) != sum(passes(new)):
                assert canal.title() in text, (old, new, text)
            seen["canal"] += moved
        if old.hours and differs_on_a_kept_leg(old, new, lambda each: each.hours):
            assert "changes the hours" in text, (old, new, text)
            seen["hours"] += 1
        if old.calls[0] == new.calls[0] and old.start_hour != new.start_hour:
            assert (
                "of the week" in text
                or "in the week" in text
                or len(set(old.calls)) < len(old.calls)
            ), (old, new, text)
        rows = [list(zip(s.calls, s.via, s.hours or s.calls, strict=True)) for s in (old, new)]
        ways = turns(rows[0]) if old.start_hour is None else {tuple(rows[0])}
        same = (
            tuple(rows[1]) in ways
            and replace(new, calls=old.calls, via=old.via, hours=old.hours) == old
        )
        assert bool(text) != same, (old, new, text)
        seen.update(same=same, reordered=reordered)
    assert min(seen.values()) > 25

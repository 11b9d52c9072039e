"""Holds the behaviours read from the datasheets against the tests that claim to check them."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from io import StringIO

import pytest

from ledsignoff.behaviours import TESTS, Behaviour, Unseen, every_behaviour, every_fault
from ledsignoff.edits import Edit
from ledsignoff.results import Row, SignoffError, publish, share


@dataclass(frozen=True)
class Claim:
    chip: str
    id: str
    test: str
    on_rtl: bool


class MarkReader:
    """A pytest plugin that reads the `checks` marks before any test is deselected."""

    def __init__(self) -> None:
        self.claims: list[Claim] = []

    def pytest_itemcollected(self, item: pytest.Function) -> None:
        if any(map(item.get_closest_marker, ("skip", "skipif", "xfail"))):
            return
        parameters = item.callspec.params if hasattr(item, "callspec") else {}
        chip = str(parameters.get("chip", item.path.parent.name))
        for mark in item.iter_markers("checks"):
            self.claims += [
                Claim(chip, name, item.nodeid, "bench" in item.fixturenames) for name in mark.args
            ]


def collect_claims() -> list[Claim]:
    reader = MarkReader()
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(StringIO()) as printed:
        patch.delenv("PYTEST_ADDOPTS", raising=False)
        status = pytest.main([str(TESTS), "--collect-only", "-qqq", "-pno:cacheprovider"], [reader])
    if status != pytest.ExitCode.OK:
        raise SignoffError(f"{printed.getvalue()}The tests could not be collected")
    return reader.claims


def untested(behaviours: Sequence[Behaviour], claims: Sequence[Claim]) -> list[Behaviour]:
    anywhere = {(claim.chip, claim.id) for claim in claims}
    on_rtl = {(claim.chip, claim.id) for claim in claims if claim.on_rtl}
    return [b for b in behaviours if (b.chip, b.id) not in (anywhere if b.analog else on_rtl)]


def faults(behaviours: Sequence[Behaviour], claims: Sequence[Claim]) -> list[str]:
    known = [(each.chip, each.id) for each in behaviours]
    found = [f"{c}: {name} is listed twice" for c, name in set(known) if known.count((c, name)) > 1]
    found += [
        f"{each.chip}: no test checks {each.id} ({each.section}): {each.says}"
        for each in untested(behaviours, claims)
    ]
    return found + [
        f"{claim.test}: {claim.id} is not a behaviour of {claim.chip}"
        for claim in claims
        if (claim.chip, claim.id) not in known
    ]


def unplantable(
    behaviours: Sequence[Behaviour], named: Mapping[tuple[str, str], Edit | Unseen]
) -> Iterator[str]:
    """What would stop `make plant`, found without a simulation."""
    for each in behaviours:
        fault = named.get((each.chip, each.id))
        if fault is None and not each.analog:
            yield f"{each.chip}: faults.toml has no fault for {each.id}"
        elif isinstance(fault, Edit):
            try:
                fault.source()
            except SignoffError as error:
                yield f"{each.chip}: the fault for {each.id} does not fit the RTL: {error}"
    for name in {name for _, name in named} - {each.id for each in behaviours}:
        yield f"faults.toml: {name} is not a behaviour"


def main() -> bool:
    behaviours, claims = every_behaviour(), collect_claims()
    found = [*faults(behaviours, claims), *unplantable(behaviours, every_fault())]
    for fault in found:
        print(fault, file=sys.stderr)
    tested = share(len(behaviours) - len(untested(behaviours, claims)), len(behaviours))
    row = Row("Datasheet behaviours with a test", tested, "100 %, and no unknown id", not found)
    return publish("traceability", [row])


if __name__ == "__main__":
    try:
        sys.exit(not main())
    except SignoffError as error:
        sys.exit(str(error))

import json
from dataclasses import dataclass

import pytest

from ledsim.main import main


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status != 2, self.err
        return json.loads(self.out)

    @property
    def rules(self):
        return [warning["rule"] for warning in self.json["warnings"]]

    def output(self, name, measurement=-1):
        return self.json["measurements"][measurement]["outputs"][name]

    def refused(self, *phrases):
        """Whether it ended as bad input does, with these phrases in its message."""
        return self.status == 2 and not self.out and all(p in self.err for p in phrases)


@pytest.fixture
def command(capsys):
    """Runs `ledsim` in this process."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def source(tmp_path):
    def write(content):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def play(command, source):
    """Runs a file of this content on the model."""

    def run(content, *flags, chip="lp55281", json=True):
        output = ["--json"] if json else []
        return command("run", chip, source(content), "--engine", "model", *output, *flags)

    return run


@pytest.fixture
def commands_of(command, source):
    """The bus commands and waits that `convert` makes of this content, without comments."""

    def run(content, *flags, chip="lp55281"):
        result = command("convert", chip, source(content), *flags)
        assert result.status == 0, result.err
        lines = [line.partition("#")[0].strip() for line in result.out.splitlines()]
        return [x for x in lines if x and not x.startswith(("bus", "address", "at", "speed"))]

    return run

"""A design's modules as gates and flip-flops, from Yosys.

No pass may optimize a flip-flop: Yosys would pick whatever power-up value suited it.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from ledbench.simulators.cache import cached
from ledfpga.tools import FlowError, run_tool
from ledsignoff.mutation.faults import Design, Fault, edited_source
from ledsignoff.results import SignoffError

UNDEFINED = "$undef"
"""The net that stands for x."""
_WRITE_PORTS = Path(__file__).with_name("write_ports.v")
_FLOP_WITH_RESET = re.compile(r"\$_DFF_([PN])([PN])([01])_")


class UnmodelledError(SignoffError):
    """The logic has something that the check cannot reason about, such as a latch."""


@dataclass(frozen=True)
class Gate:
    inputs: list[str]
    rows: list[str] = field(default_factory=list)
    """The inputs that make it 1, as patterns of 0, 1 and -."""


@dataclass(frozen=True)
class Reset:
    net: str
    active_high: bool
    value: int


@dataclass(frozen=True)
class Flop:
    data: str
    clock: str
    rising: bool
    initial: int | None = None
    reset: Reset | None = None


@dataclass(frozen=True)
class Instance:
    module: str
    nets: dict[str, str]
    """By port."""


@dataclass
class Module:
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    drivers: dict[str, Gate | Flop] = field(default_factory=dict)
    """By net. Each bit is a net of its own."""
    instances: dict[str, Instance] = field(default_factory=dict)


def read_modules(design: Design, fault: Fault | None = None) -> dict[str, Module]:
    """With a fault, only the modules that come from its file."""
    sources = {path.name: edited_source(path, fault) for path in design.sources}
    parameters = "".join(f" -chparam {name} {value}" for name, value in design.parameters.items())
    script = [
        f"read_verilog -defer {' '.join(sources)}",
        f"hierarchy -check -top {design.top}{parameters}",
        *([f"blackbox * A:src={fault.path.name}:* %d"] if fault else []),
        "setattr -mod -unset top =*",
        "proc -norom -noopt",
        "select -assert-none t:$adff %co1:+[Q] a:init %i",  # BLIF would lose that value
        "opt_expr -mux_undef -keepdc",  # a memory's address is x while it is not written
        f"techmap -map {_WRITE_PORTS.name}",
        "chtype -map masked_write $memwr_v2",
        "memory_collect",
        "memory_map",
        "techmap",
        "write_blif -cname design.blif",
    ]

    sources[_WRITE_PORTS.name] = _WRITE_PORTS.read_text()

    def build(folder: Path) -> None:
        for name, text in sources.items():
            (folder / name).write_text(text)
        try:
            run_tool("yosys", ["-q", "-p", "; ".join(script)], folder)
        except FlowError as error:
            raise UnmodelledError(" ".join(str(error).split())) from None

    folder = cached("gates", [*script, *sources.values()], build)
    return _parse((folder / "design.blif").read_text())


def _parse(blif: str) -> dict[str, Module]:
    modules = {"probe": Module(["in"], ["out"], {"out": Gate(["in"], ["1"])})}
    module, gate, instance = Module(), Gate([]), None
    for line in blif.splitlines():
        match line.split():
            case [".names", *inputs, net]:
                gate = module.drivers[net] = Gate(inputs)
            case [".cname", name]:
                if instance:
                    module.instances[name], instance = instance, None
            case [] | ["#" | ".end", *_]:
                pass
            case [*pattern, "1"] if line[0] != ".":
                gate.rows.append("".join(pattern))
            case [".model", name]:
                module = modules[name] = Module()
            case [".inputs", *nets]:
                module.inputs = nets
            case [".outputs", *nets]:
                module.outputs = nets
            case [".latch", data, net, edge, clock, initial] if edge in ("re", "fe"):
                value = {"0": 0, "1": 1}.get(initial)
                module.drivers[net] = Flop(data, clock, edge == "re", value)
            case [".subckt", kind, *connections]:
                ports = dict(each.split("=", 1) for each in connections)
                if flop := _FLOP_WITH_RESET.fullmatch(kind):
                    reset = Reset(ports["R"], flop[2] == "P", int(flop[3]))
                    rising = flop[1] == "P"
                    module.drivers[ports["Q"]] = Flop(ports["D"], ports["C"], rising, reset=reset)
                else:
                    instance = Instance(kind, ports)
            case _:
                raise UnmodelledError(f"it is not all gates and flip-flops: {line}")
    return modules

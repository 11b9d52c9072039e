"""Writes the Verilog around a core: pin drivers, the bus wires and the log of every change."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ledmodels.chip import Chip, Input, Output, Port

LOG_FILE = "pins.log"
TAPE_FILE = "pins.tape"
WAVES_FILE = "waves.fst"
PEER = "peer_"
"""Prefixes the names of a second chip on the same bus."""

_PUBLIC = "/* verilator public_flat_rw */"
_READABLE = "/* verilator public_flat_rd */"


def bus_outputs(chip: Chip) -> tuple[Output, ...]:
    names = ("sda_oe", "so", "so_oe") if chip.buses.spi_select else ("sda_oe",)
    return tuple(Output(name) for name in names)


def taped_pins(chip: Chip) -> tuple[str, str]:
    """The core's inputs and its outputs, each as a concatenation of the harness's wires."""
    inputs = ["scl", "sda", *(port.name for port in chip.inputs)]
    outputs = [port.name for port in bus_outputs(chip) + chip.outputs]
    return f"{{{', '.join(inputs)}}}", f"{{{', '.join(outputs)}}}"


def takes_square(chip: Chip, port: Input) -> bool:
    buses = chip.buses
    return not port.analog and port.name not in (
        chip.reset_pin,
        buses.address_pin,
        buses.spi_select,
    )


def wave_name(signal: str) -> str:
    """The register that holds the wave for a signal's bench_source."""
    return signal.replace(".", "_") + "_wave"


def bit_range(port: Port) -> str:
    return f"[{port.total_width - 1}:0] " if port.total_width > 1 else ""


def _logged(name: str, condition: str = "logging") -> str:
    record = f'$fwrite(log, "%0d {name} %h\\n", $time, {name})'
    return f"always @({name} or {condition}) if ({condition}) {record};"


@dataclass(frozen=True)
class Harness:
    chip: Chip
    clk_hz: int
    parameters: Mapping[str, int | str] | None
    """The core's parameters besides CLK_HZ. None for a netlist, which takes none at all."""
    peer: bool = False
    taped: bool = False

    def verilog(self) -> str:
        prefixes = ("", PEER) if self.peer else ("",)
        pulls = " | ".join(f"{prefix}sda_oe" for prefix in prefixes)
        body = [
            f"reg scl {_PUBLIC} = 1'b1;  // or SCK",
            f"reg sda_o {_PUBLIC} = 1'b1;  // the controller's side of SDA, or SS",
            f"wire sda {_READABLE};",
            f"wire miso {_READABLE};",
            f"reg [31:0] line {_PUBLIC} = 0;  // of the sequence being played",
            f"reg logging {_PUBLIC} = 1'b0, watching {_PUBLIC} = 1'b0, flush {_PUBLIC} = 1'b0;",
            "integer log;",
            f'initial log = $fopen("{LOG_FILE}", "a");',
            "always @(flush) if (logging) $fflush(log);",
            *(_logged(name) for name in ("scl", "sda", "line", "watching")),
            *(line for prefix in prefixes for line in self._socket(prefix)),
            f"assign sda = sda_o & ~({pulls});",
            "assign miso = so_oe ? so : 1'b1;"
            if self.chip.buses.spi_select
            else "assign miso = 1;",
        ]
        if self.taped:
            inputs, outputs = taped_pins(self.chip)
            body.append(
                f'bench_tape #("{TAPE_FILE}") tape (clk, flush, logging, {inputs}, {outputs});'
            )
        return "\n".join(
            [
                "`timescale 1ps / 1ps",
                "`ifdef VERILATOR",
                "module bench (input wire clk);",
                "`else",
                "module bench;",
                "  wire clk;",
                f"  bench_clock #(.CLK_HZ({self.clk_hz})) clock (.clk(clk));",
                '  initial if ($test$plusargs("waves")) begin',
                f'    $dumpfile("{WAVES_FILE}");',
                "    $dumpvars(0, bench);",
                "  end",
                "`endif",
                *(f"  {line}" for line in body),
                "endmodule\n",
            ]
        )

    def _socket(self, prefix: str) -> Iterator[str]:
        chip = self.chip
        for pin in chip.inputs:
            yield from self._input(prefix, pin)
        outputs = bus_outputs(chip) + chip.outputs
        for port in outputs:
            yield f"wire {bit_range(port)}{prefix}{port.name} {_READABLE};"
            yield _logged(prefix + port.name, "watching" if port.clock else "logging")

        strobes = {pin.strobe for pin in chip.inputs}
        noticed = [port for port in chip.outputs if port.analog or port.name in strobes]
        width = sum(port.total_width for port in noticed)
        names = ", ".join(prefix + port.name for port in noticed)
        yield f"wire [{width - 1}:0] {prefix}to_analog {_READABLE} = {{{names}}};"

        yield from self.core(prefix)

    def core(self, prefix: str = "") -> Iterator[str]:
        """The core's instance."""
        chip = self.chip
        ports = chip.inputs + bus_outputs(chip) + chip.outputs
        connections = {"clk": "clk", chip.buses.scl: "scl", chip.buses.sda: "sda"}
        connections |= {port.name: prefix + port.name for port in ports}
        yield f"{chip.name} {self._overrides()}{prefix}core ("
        yield ",\n  ".join(f"  .{port}({wire})" for port, wire in connections.items())
        yield ");"

    def _input(self, prefix: str, pin: Input) -> Iterator[str]:
        name = prefix + pin.name
        if not takes_square(self.chip, pin):
            yield f"reg {bit_range(pin)}{name} {_PUBLIC} = 0;"
            yield _logged(name)
            return
        yield f"wire {bit_range(pin)}{name} {_READABLE};"
        for lane, signal in enumerate(pin.signals):
            wave = prefix + wave_name(signal)
            bit = f"{name}[{lane}]" if pin.lanes else name
            yield f"reg [191:0] {wave} {_PUBLIC} = {pin.default};"
            yield f"bench_source {wave}_source (.wave({wave}), .level({bit}));"
            yield _logged(wave)

    def _overrides(self) -> str:
        if self.parameters is None:
            return ""
        values = {"CLK_HZ": self.clk_hz, **self.parameters}
        return f"#({', '.join(f'.{name}({literal(value)})' for name, value in values.items())}) "


def literal(value: int | str) -> str:
    if isinstance(value, int):
        return str(int(value))
    return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'

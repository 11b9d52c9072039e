"""The list of proofs. docs/formal.md says what each assumes and shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Proof:
    top: str
    """A module of formal/properties."""
    core: str
    """The top module whose sources hold the logic. For a shared module, any will do."""
    depth: int
    """The k of k-induction."""
    cover_steps: range
    """Where the covers are looked for."""
    variant: str = ""
    parameters: Mapping[str, int] = field(default_factory=dict)
    freed: tuple[str, ...] = ()
    """Signals under `dut` that lose their drivers, so the proof holds whatever they do."""
    multiclock: bool = False

    @property
    def name(self) -> str:
        return f"{self.top}_{self.variant}" if self.variant else self.top


_BUS = ("write", "address", "write_data", "read_address", "spi_selected", "frame_starts")
_ANY_DELAY = "u_startup.time_is_up"
_LM2755_BUS = ("u_core.write", "u_core.pointer", "u_core.write_data")
_LM2755 = (*_LM2755_BUS, "u_core.tick")
_LP55281 = (*_BUS, "tick")
_LP5520 = (*_BUS, "read", "tick", "alone")
_LP5520_ARITHMETIC = ("u_frames.worked_duties", "u_frames.worked_currents", "u_frames.gain")
_LP5520_FRAMES = (*_LP5520_ARITHMETIC, "u_frames.cue", "u_frames.frame_ends")

PROOFS = (
    Proof("i2c_pins", "lp55281", 14, range(24), "10mhz"),
    Proof("i2c_pins", "lp55281", 40, range(30, 50), "50mhz", {"CLK_HZ": 50_000_000, "GUARD": 15}),
    Proof(
        "i2c_pins",
        "lm2755",
        24,
        range(30),
        "short",
        {"CLK_HZ": 25_000_000, "SHORT_START": 1, "GUARD": 1},
    ),
    Proof("i2c_spikes", "lp55281", 20, range(40), "10mhz"),
    Proof("i2c_spikes", "lp55281", 30, range(60), "25mhz", {"CLK_HZ": 25_000_000}),
    Proof("i2c_target", "lp55281", 14, range(328, 332)),
    Proof("spi", "lp55281", 3, range(40, 50), "frames", multiclock=True),
    Proof("spi", "lp5520", 3, range(56, 70), "bursts", {"BURSTS": 1}, multiclock=True),
    # LP55281
    Proof("lp55281_on_time", "lp55281", 3, range(485, 486), freed=(*_LP55281, _ANY_DELAY)),
    Proof("lp55281_modes", "lp55281", 3, range(24), freed=(*_LP55281, _ANY_DELAY)),
    Proof("lp55281_modes", "lp55281", 3, range(24), "timed", {"TIMED": 1}, _LP55281),
    Proof(
        "lp55281_reset",
        "lp55281",
        3,
        range(41, 42),
        freed=(*_BUS, "read_data", _ANY_DELAY),
        multiclock=True,
    ),
    Proof(
        "lp55281_protection",
        "lp55281",
        3,
        range(41, 42),
        freed=(*_BUS, _ANY_DELAY),
        multiclock=True,
    ),
    # LM2755
    Proof("lm2755_on_time", "lm2755", 3, range(130, 131), freed=_LM2755),
    Proof("lm2755_on_time", "lm2755_measured", 3, range(130, 131), "measured", freed=_LM2755),
    Proof("lm2755_modes", "lm2755", 3, range(24), freed=_LM2755),
    Proof("lm2755_modes", "lm2755_measured", 3, range(24), "measured", freed=_LM2755),
    Proof("lm2755_ramp", "lm2755", 5, range(20)),
    Proof("lm2755_reset", "lm2755", 3, range(41, 42), freed=_LM2755_BUS, multiclock=True),
    Proof(
        "lm2755_reset",
        "lm2755_measured",
        3,
        range(41, 42),
        "measured_25mhz",
        {"CLK_HZ": 25_000_000},
        _LM2755_BUS,
        multiclock=True,
    ),
    # LP5520
    Proof(
        "lp5520_on_time",
        "lp5520",
        3,
        range(556, 557),
        freed=(*_LP5520, *_LP5520_FRAMES, _ANY_DELAY),
    ),
    Proof("lp5520_modes", "lp5520", 3, range(24), freed=(*_LP5520, _ANY_DELAY)),
    Proof("lp5520_modes", "lp5520", 3, range(24), "timed", {"TIMED": 1}, _LP5520),
    Proof(
        "lp5520_reset",
        "lp5520",
        3,
        range(41, 42),
        freed=(*_BUS, "read_data", *_LP5520_ARITHMETIC, _ANY_DELAY),
        multiclock=True,
    ),
    Proof(
        "lp5520_protection",
        "lp5520",
        3,
        range(53, 54),
        # The last two share a gate with `mode`, and would draw all the arithmetic into the search.
        freed=(*_BUS, "read", "alone", _ANY_DELAY, "boost_soft_start_q", "boost_autoload_q"),
        multiclock=True,
    ),
    Proof(
        "lp5520_eeprom",
        "lp5520",
        5,
        range(26),
        freed=(*_LP5520, "u_memory.time_is_up", "table_read", "table_address"),
    ),
)

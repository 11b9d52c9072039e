"""For each proof, small faults of the RTL and the assertion that each must break."""

from collections.abc import Mapping
from dataclasses import dataclass

from ledsignoff.edits import Edit


@dataclass(frozen=True)
class Fault:
    name: str
    breaks: str
    """An assertion of the proof. It is the only one that the search sees."""
    file: str
    marked: str
    """As for `Edit`."""
    steps: range = range(60)
    """Where the failure is looked for."""
    guided: bool = False
    """Whether the search follows the proof's guide, as a deep one must."""

    @property
    def edit(self) -> Edit:
        return Edit(self.file, self.marked)


def _gate_left_open(name: str, breaks: str, file: str, gate: str) -> Fault:
    return Fault(name, f"u_reset.{breaks}", file, f"{gate} ( .open([-alive-]{{+1'b1+}})")


def _heat_ignored(file: str, breaks: str) -> Fault:
    return Fault("heat_ignored", breaks, file, ".hot ([-hot-]{+1'b0+})")


def _comparator_ignored(name: str, file: str, comparators: str) -> Fault:
    return Fault(f"{name}_ignored", f"u_switch.opens_on_{name}", file, f".fault ({comparators})")


_SHORT_FILTER = "SPIKE = [-CLK_HZ / 20_000_000 + 1-]{+1+};"
_SHORT_DELAY = Fault(
    "short_delay", "u_modes.mode_is_due", "led_startup.v", "ticks_left [-==-]{+>=+} 2"
)
_PULSE_LOST = Fault(
    "pulse_lost",
    "u_reset.reset_is_not_lost",
    "led_reset.v",
    "always @(posedge clk[- or posedge pin_is_low-])",
)

_BUSES = {
    "i2c_pins_10mhz": (
        Fault("no_guard", "start_is_real", "led_i2c_pins.v", "countdown <= [-guard + -]LAST_CYCLE"),
    ),
    "i2c_pins_50mhz": (Fault("short_filter", "rise_is_real", "led_i2c_pins.v", _SHORT_FILTER),),
    "i2c_pins_short": (
        Fault("long_guard", "start_is_real", "led_i2c_pins.v", "CLK_HZ [->=-]{+>+} 25_000_000"),
    ),
    "i2c_spikes_10mhz": (
        Fault(
            "no_filter",
            "one_strobe_an_edge",
            "led_spike_filter.v",
            "changes[line] = [-majority(window, line)-]{+d[line]+}",
        ),
    ),
    "i2c_spikes_25mhz": (
        Fault("short_filter", "no_start_or_stop", "led_i2c_pins.v", _SHORT_FILTER),
    ),
    "i2c_target": (
        Fault(
            "wrong_address",
            "pulled_only_in_its_turn",
            "led_i2c_target.v",
            "shift[7:1] [-==-]{+!=+} own_address",
            range(110, 130),
            guided=True,
        ),
    ),
    "spi_frames": (
        Fault(
            "frame_outlives_reset",
            "one_write_for_each_sent",
            "led_spi_shifter.v",
            "accepted = [-unbroken && -]enable;",
        ),
    ),
    "spi_bursts": (
        Fault(
            "address_skips",
            "write_is_what_was_sent",
            "led_spi_shifter.v",
            "read_address <= read_address + [-7'd1-]{+7'd2+};",
            range(56, 70),
            guided=True,
        ),
    ),
}

_LP55281 = {
    "lp55281_on_time": (
        Fault(
            "disabled_set_lit",
            "g_set[0].g_colour[1].u_off.disabled_is_dark",
            "lp55281_pwm.v",
            ".enable ([-en_rgb[set]-]{+1'b1+})",
        ),
        Fault(
            "set_4_never_starts",
            "g_set[3].g_colour[0].u_on.pulse_in_place",
            "lp55281_pwm.v",
            "set == 0 || cued && same_rate{+ && set != 3+})",
            range(225, 226),
            guided=True,
        ),
        Fault(
            "colours_swapped",
            "g_set[0].g_colour[0].u_on.pulse_in_place",
            "lp55281.v",
            ".duty ([-duty-]{+{duty[71:12], duty[5:0], duty[11:6]}+}), .led_on",
        ),
        Fault(
            "lit_when_hot",
            "g_set[0].g_colour[0].u_off.halted_is_dark",
            "lp55281.v",
            ".run (normal_next{+ || hot && !rst+}), .fpwm",
        ),
    ),
    "lp55281_modes": (
        _heat_ignored("lp55281.v", "u_modes.boost_runs_when_due"),
        Fault(
            "heat_clears_registers",
            "u_modes.mode_is_due",
            "lp55281.v",
            ".hard_reset (hard_reset{+ || hot+})",
        ),
        Fault("aled_in_standby", "aled_dark", "lp55281.v", "([-normal_next-]{+!rst+} ? aled"),
    ),
    "lp55281_modes_timed": (_SHORT_DELAY,),
    "lp55281_reset": (
        _gate_left_open("leds_wait_for_clk", "dark_at_once", "lp55281.v", "u_led_gate"),
        _gate_left_open("sda_waits_for_clk", "sda_free_at_once", "led_bus.v", "u_sda_gate"),
        _PULSE_LOST,
    ),
    "lp55281_protection": (
        _comparator_ignored(
            "over_current", "lp55281.v", "boost_ov || [-boost_oc || -]boost_fb_open"
        ),
        Fault(
            "fault_waits_for_clk",
            "u_switch.opens_on_over_voltage",
            "led_boost_switch.v",
            "always @(posedge clk[- or posedge fault-])",
        ),
        Fault(
            "fault_not_held",
            "u_switch.stays_open_to_the_periods_end",
            "led_boost_switch.v",
            "else if ([-switches-]{+counts+}) boost_sw <= [-period_starts-]{+!rest_starts+};",
        ),
    ),
}

_LM2755 = {
    "lm2755_on_time": (
        Fault(
            "disabled_output_lit",
            "g_led[2].u_off.disabled_is_dark",
            "lm2755_core.v",
            ".run (run[led]{+ || run[0]+})",
        ),
        Fault(
            "d3_never_starts",
            "g_led[2].u_on.pulse_in_place",
            "lm2755_pwm.v",
            "pulse_starts = turn == D1{+ && index != 2+};",
        ),
        Fault(
            "wrong_level_register",
            "g_led[1].u_on.pulse_in_place",
            "lm2755_regs.v",
            "high_level = {high[20:16], [-high[12:8]-]{+low[12:8]+},",
        ),
    ),
    "lm2755_on_time_measured": (
        Fault("wrong_peak", "g_led[0].peak_fits_level", "lm2755_peaks.v", ">= [-5'd22-]{+5'd23+}"),
    ),
    "lm2755_modes": (_heat_ignored("lm2755_core.v", "pump_runs_when_due"),),
    "lm2755_modes_measured": (
        Fault(
            "wrong_time_step",
            "g_led[0].waveform_has_its_times",
            "lm2755_measured.v",
            "STEP_SHIFT = [-0-]{+1+},",
        ),
    ),
    "lm2755_ramp": (
        Fault(
            "level_skipped",
            "ramp_skips_no_level",
            "lm2755_waveform.v",
            "ramp_from + [-5'd1-]{+5'd2+}",
        ),
    ),
    "lm2755_reset": (
        _gate_left_open("leds_wait_for_clk", "dark_at_once", "lm2755_core.v", "u_led_gate"),
        Fault(
            "reset_never_ends",
            "u_reset.reset_ends",
            "led_reset.v",
            "released <= released || [-served || -]por;",
        ),
    ),
    "lm2755_reset_measured_25mhz": (
        Fault(
            "gates_open_too_soon",
            "u_reset.gates_open_on_zeros",
            "led_reset.v",
            "served = &{asked[-, ticks_served-]};",
        ),
    ),
}

_LP5520 = {
    "lp5520_on_time": (
        Fault(
            "disabled_output_lit",
            "g_led[1].u_off.disabled_is_dark",
            "lp5520_sink.v",
            "pulsed_next = [-enable && -]automatic_next;",
        ),
        Fault(
            "blue_never_starts",
            "g_led[2].u_on.pulse_in_place",
            "lp5520_sink.v",
            ": automatic_next && frame_ends{+ && COLOUR != 2+};",
        ),
        Fault(
            "enables_swapped",
            "g_led[0].lit_in_manual_mode",
            "lp5520.v",
            ".enable ([-enables[led]-]{+enables[2-led]+})",
        ),
    ),
    "lp5520_modes": (
        _heat_ignored("lp5520.v", "u_modes.mode_is_due"),
        Fault(
            "short_frame", "frame_is_whole", "lp5520_frames.v", "LAST_TICK = [-13'd8191-]{+13'd7+}"
        ),
    ),
    "lp5520_modes_timed": (_SHORT_DELAY,),
    "lp5520_reset": (
        _gate_left_open(
            "switch_waits_for_clk", "converter_stops_at_once", "lp5520.v", "u_switch_gate"
        ),
        Fault(
            "frame_outlives_nrst",
            "u_spi.frame_is_dropped",
            "lp5520.v",
            ".nrst ([-nrst-]{+1'b1+})",
        ),
    ),
    "lp5520_protection": (
        _comparator_ignored(
            "broken_feedback", "lp5520.v", "boost_ov || boost_oc[- || boost_fb_open-]"
        ),
        Fault(
            "no_pulse_in_boost_startup",
            "u_switch.pulse_is_whole",
            "lp5520.v",
            ".run (boost_en_next{+ && normal_next+})",
        ),
    ),
    "lp5520_eeprom": (
        Fault(
            "any_voltage",
            "changes_only_under_its_conditions",
            "lp5520.v",
            "!en_boost && [-vprog == PROGRAMMING_V && -]!rgb_auto",
        ),
    ),
}

FAULTS: Mapping[str, tuple[Fault, ...]] = {**_BUSES, **_LP55281, **_LM2755, **_LP5520}
"""By the proof's name."""

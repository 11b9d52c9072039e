"""Corners that the cocotb bench would take long to reach. Each bench's header names its own."""

import pytest

from plain.simulating import HDL, on_icarus, passed

BENCHES = {
    "lp55281": ["start_up_edges", "led_test_edges", "audio_arithmetic", "audio_codes"],
    "lp5520": [
        "brc_edges",
        "brc_levels",
        "fade_steps",
        "headroom",
        "soft_starts",
        "adc_results",
        "triggers",
    ],
}


@pytest.mark.parametrize(
    ("chip", "top"), [(chip, top) for chip, tops in BENCHES.items() for top in tops]
)
def test_a_chip(tmp_path, chip, top):
    assert passed(output := on_icarus(tmp_path, chip, top, [HDL / f"{top}.v"])), output


@pytest.mark.parametrize(
    ("chip", "top", "clk_hz"),
    [
        ("lp55281", "spi_edges", 10_000_000),
        ("lp5520", "spi_edges", 10_000_000),
        ("lp55281", "dip_after_start", 50_000_000),
        ("lp55281", "if_sel_edges", 10_000_000),
    ],
)
def test_a_bus(tmp_path, chip, top, clk_hz):
    files = [HDL / f"{top}.v", HDL / "any_chip.v"]
    output = on_icarus(tmp_path, chip, top, files, CHIP=f'"{chip}"', CLK_HZ=clk_hz)
    assert passed(output), output


@pytest.mark.parametrize("chip", ["lm2755"])
def test_a_late_scl_at_the_second_address(tmp_path, chip):
    files = [HDL / "late_first_bit.v", HDL / "any_chip.v"]
    output = on_icarus(tmp_path, chip, "late_first_bit", files, CHIP=f'"{chip}"', SLOW_SCL=1)
    assert passed(output), output

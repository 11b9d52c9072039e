"""The cocotb testbench: bus drivers, monitors, the scoreboard and the simulator runner.

Only the names in `__all__` are public; the modules below may change.
"""

__all__: list[str] = []

"""Run inside a simulator, which has to import them by name."""

import os
import signal
from contextlib import suppress

from ledmodels.rig import NackError
from ledmodels.units import MS, US, S


async def traffic(bench, light=False):
    """Asserts nothing, so that only the scoreboard can object."""
    with suppress(NackError):
        await bench.write(0x00, 0x55)
        await bench.read(0x00)
        await bench.write(0x11, 0x81)
    await bench.wait(10 * MS + 200 * US if light else US)


async def hang(bench):
    await bench.wait(1000 * S)


async def crash(bench):
    os.kill(os.getpid(), signal.SIGKILL)

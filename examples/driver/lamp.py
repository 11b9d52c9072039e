"""A driver for one RGB LED on an LP55281. It knows nothing of ledsim."""

import time

from smbus2 import SMBus

RED1, ENABLES, RESET = 0x00, 0x11, 0x60
NSTBY, EN_BOOST, EN_RGB1 = 0x80, 0x40, 0x01
FULL_CURRENT = 0xC0


class Lamp:
    def __init__(self, bus=1, address=0x4C):
        self.bus = SMBus(bus)
        self.address = address
        self.bus.write_byte_data(address, RESET, 0)

    def on(self):
        self.bus.write_byte_data(self.address, ENABLES, NSTBY | EN_BOOST | EN_RGB1)
        time.sleep(0.021)  # the chip and its boost converter take 10 ms each to start

    def colour(self, red, green, blue):
        """Each from 0 to 63."""
        levels = [FULL_CURRENT | level for level in (red, green, blue)]
        self.bus.write_i2c_block_data(self.address, RED1, levels)

    def close(self):
        self.bus.write_byte_data(self.address, ENABLES, 0)
        self.bus.close()

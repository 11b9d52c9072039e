"""What a Python driver meets on Linux: i2c-dev, spidev and the clocks, in simulated time."""

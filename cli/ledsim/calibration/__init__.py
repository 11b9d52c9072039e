"""The files and the report of `ledsim calibrate`."""

"""The FPGA flow of a checkout: `python -m ledfpga`, or the targets in fpga/fpga.mk."""

collect_ignore = ["tools"]
"""Those need nextpnr or FuseSoC. `make fpga-test` installs both, and names the folder."""

// Read before Yosys's iCE40 cell models: Icarus 11 has no default values for ports.
`define NO_ICE40_DEFAULT_ASSIGNMENTS

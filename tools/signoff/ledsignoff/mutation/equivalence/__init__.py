"""A sequential equivalence check of a mutant against the design, with Yosys and ABC."""

"""Runs the proofs in formal/properties with SymbiYosys and Yices."""

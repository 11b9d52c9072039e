# The proofs, included by the Makefile. docs/formal.md describes them.

PROOF ?=
export PROOF

.PHONY: formal

formal: yosys $(VENV)/formal.done ## Prove the properties in formal/, and plant faults that must break them [PROOF= JOBS=]
	PYTHONPATH=formal:tools/signoff $(BIN)/python -m ledformal --jobs $(WORKERS) "$$PROOF"

$(VENV)/formal.done: $(VENV)/yosys.done

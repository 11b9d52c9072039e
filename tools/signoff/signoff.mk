# The sign-off targets, included by the Makefile. docs/mutation.md describes these two.

COUNT    ?= 50
PATIENCE ?= 64
LIMIT    ?= 4

SIGNOFF = PYTHONPATH=tools/signoff:tests:fpga $(BIN)/python -m ledsignoff
WORKERS = $(if $(filter auto,$(JOBS)),$$(getconf _NPROCESSORS_ONLN),$(JOBS))

.PHONY: coverage mutate abc

coverage: $(SIMULATOR_verilator) ## Measure the regression's line, branch and toggle coverage of rtl/
	$(SIGNOFF).code_coverage --jobs $(WORKERS)

mutate: icarus yosys abc $(SIMULATOR_verilator) $(VENV)/mutation.done ## Plant faults in rtl/ and count those caught [SEED= CHIP= COUNT=]
	$(SIGNOFF).mutation --jobs $(WORKERS) --seed '$(SEED)' --count '$(COUNT)' --patience '$(PATIENCE)' --limit '$(LIMIT)' $(if $(CHIP),--chip '$(CHIP)')

# Debian packs ABC by itself. Elsewhere it comes with Yosys.
abc:
	@command -v yosys-abc >/dev/null || \
	    sh tools/scripts/install-tool.sh $$(command -v apt-get >/dev/null && echo berkeley-abc || echo yosys)

unit: abc
unit lint-python: $(VENV)/mutation.done

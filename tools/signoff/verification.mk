# Traceability, planted faults, the random soak and the summary, included by the Makefile. See docs/verification.md.

ONLY  ?=
SEEDS ?= 200
FIRST ?= $(SEED)
SOAK  := build/soak

.PHONY: trace plant soak soak-report signoff

trace: setup ## Check that each datasheet behaviour has a test and a fault
	$(SIGNOFF).traceability

plant: setup icarus $(SIMULATOR_verilator) ## Break each behaviour, and see its test fail with the scoreboard off [CHIP= ONLY=]
	$(SIGNOFF).planting --jobs $(WORKERS) $(if $(CHIP),--chip '$(CHIP)') $(if $(ONLY),--verbose --only '$(ONLY)')

# Verilator is several times faster, so Icarus is used only where SIM asks for it.
ifeq ($(origin SIM),file)
soak: SIM = verilator
soak: $(SIMULATOR_verilator)
else
soak: $(SIMULATOR)
endif

soak: setup ## Run random seeds on each chip, and merge their coverage [SEEDS= FIRST= CHIP= SIM=]
	rm -rf $(SOAK) build/signoff/soak.json
	$(PYTEST) -q tests/rtl/soak --sim $(SIM) --seed '$(FIRST)' --seeds '$(SEEDS)' $(if $(CHIP),--chip '$(CHIP)') \
	  --junitxml '$(SOAK)/$(or $(CHIP),all)-from-$(FIRST).xml'; \
	status=$$?; $(SIGNOFF).soak $(SOAK)/*.xml && exit $$status

soak-report: setup ## Merge the random runs in build/soak, such as those of several machines
	$(SIGNOFF).soak $(wildcard $(SOAK)/*.xml)

signoff: setup ## Run every sign-off step and print one table [STEPS=]
	$(SIGNOFF).summary --make '$(MAKE)' $(if $(filter undefined,$(origin STEPS)),,--steps '$(STEPS)')

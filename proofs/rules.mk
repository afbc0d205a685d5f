# make proofs: checks the theorems, what they assume, and that the C code is the proved model.
.PHONY: proofs

PROOFS := $(BUILD)/proofs
PROOF_SOURCES := $(sort $(wildcard proofs/*.v))
PROOF_OBJECTS := $(PROOF_SOURCES:proofs/%.v=$(PROOFS)/%.vo)
# Each tests/proofs/NAME.c prints NAME_runs.v: what the C code does, as goals for Coq.
WITNESS_SOURCES := $(sort $(wildcard tests/proofs/*.c))
WITNESSES := $(WITNESS_SOURCES:tests/proofs/%.c=$(PROOFS)/%_runs)
COQC ?= coqc
# What Coq 8.20 would put in place of its deprecated forms is not in 8.16.
RUN_COQ = $(COQC) -q -noglob -w -deprecated -Q . Knotary

proofs: $(PROOFS)/assumptions.txt $(WITNESSES:=.vo)
	@echo "proofs: $$(cat $(PROOF_SOURCES) | grep -c '^Theorem') theorems hold;" \
	    "the C code has their constants, and the model's bits in" \
	    "$$(cat $(WITNESSES:=.v) | grep -c same_bits) runs"

.PHONY: have-coq
have-coq:
	@command -v $(COQC) > /dev/null || \
	    { echo 'make proofs needs Coq and Flocq; on Debian: coq libcoq-flocq' >&2; exit 2; }

# TARGET:IMPORT pairs, read without Coq so that no other target needs it.
PROOF_IMPORTS := $(shell awk 'match($$0, /From Knotary Require [A-Za-z0-9_ ]*/) { \
    count = split(substr($$0, RSTART, RLENGTH), words, " "); target = FILENAME; \
    sub(/.*\//, "", target); sub(/\.v$$/, "", target); sub(/\.c$$/, "_runs", target); \
    for (i = 5; i <= count; i++) print target ":" words[i] }' \
    $(PROOF_SOURCES) $(WITNESS_SOURCES) < /dev/null)
$(foreach pair,$(PROOF_IMPORTS),$(eval $(PROOFS)/$(subst :,.vo: $(PROOFS)/,$(pair)).vo))

# Coq leaves its caches in the current directory.
$(PROOFS)/%.vo: proofs/%.v | have-coq
	$(call say,COQ) cd $(PROOFS) && $(RUN_COQ) -o $*.vo $(abspath $<)

$(PROOFS)/assumptions.txt: proofs/assumptions $(PROOF_OBJECTS)
	$(call say,CHECK) COQC='$(COQC)' sh $< $(PROOFS) $(PROOF_SOURCES) > $@

$(WITNESSES): $(PROOFS)/%_runs: $(call objects_of,tests/proofs/%.c tests/support/span_case.c) \
    $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) $^ $(LIBS) -o $@

$(WITNESSES:=.v): %.v: %
	$(call say,RUN) $< > $@

$(WITNESSES:=.vo): %.vo: %.v | have-coq
	$(call say,COQ) cd $(PROOFS) && $(RUN_COQ) $(notdir $<)

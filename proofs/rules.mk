# make proofs: checks the theorems, what they assume, and that the C code is the proved model.
.PHONY: proofs

PROOFS := $(BUILD)/proofs
PROOF_SOURCES := $(sort $(wildcard proofs/*.v))
PROOF_OBJECTS := $(PROOF_SOURCES:proofs/%.v=$(PROOFS)/%.vo)
COQC ?= coqc
RUN_COQ = $(COQC) -q -noglob -Q . Knotary

proofs: $(PROOFS)/assumptions.txt $(PROOFS)/Witness.vo
	@echo "proofs: $$(cat $(PROOF_SOURCES) | grep -c '^Theorem') theorems hold;" \
	    "the C code has their constants, and the model's bits in" \
	    "$$(grep -c same_bits $(PROOFS)/Witness.v) runs"

.PHONY: have-coq
have-coq:
	@command -v $(COQC) > /dev/null || \
	    { echo 'make proofs needs Coq and Flocq; on Debian: coq libcoq-flocq' >&2; exit 2; }

# FILE:IMPORT pairs, read without Coq so that no other target needs it.
PROOF_IMPORTS := $(shell awk '/^From Knotary Require/ \
    { for (i = 5; i <= NF; i++) print FILENAME ":" $$i }' $(PROOF_SOURCES) < /dev/null)
$(foreach pair,$(patsubst %.,%,$(PROOF_IMPORTS)), \
    $(eval $(subst .v:,.vo: $(PROOFS)/,$(pair:proofs/%=$(PROOFS)/%)).vo))

# Coq leaves its caches in the current directory.
$(PROOFS)/%.vo: proofs/%.v | have-coq
	$(call say,COQ) cd $(PROOFS) && $(RUN_COQ) -o $*.vo $(abspath $<)

$(PROOFS)/assumptions.txt: proofs/assumptions $(PROOF_OBJECTS)
	$(call say,CHECK) COQC='$(COQC)' sh $< $(PROOFS) $(PROOF_SOURCES) > $@

$(PROOFS)/witness: $(call objects_of,tests/proofs/witness.c tests/support/span_case.c) $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) $^ $(LIBS) -o $@

$(PROOFS)/Witness.v: $(PROOFS)/witness
	$(call say,RUN) $< > $@

$(PROOFS)/Witness.vo: $(PROOFS)/Witness.v $(PROOFS)/Replay.vo
	$(call say,COQ) cd $(PROOFS) && $(RUN_COQ) Witness.v

# make fuzz runs libFuzzer, with ASan and UBSan, on each parser in turn for FUZZ_SECONDS; FUZZ=NAME
# picks some. An input that fails is left in $(BUILD)/fuzz/failures. Once the fault is mended, make
# the input a test, with the right result.
.PHONY: fuzz
FUZZ ?= $$(ls $(FUZZ_BUILD)/corpus)
FUZZ_SECONDS ?= 300
FUZZ_CC ?= clang
FUZZ_BUILD := $(BUILD)/fuzz

# So that `make test` notices when a target no longer builds.
$(BUILD)/unit-tests: $(call objects_of,$(wildcard tests/fuzz/*targets.c))

$(BUILD)/fuzzer: $(call objects_of,tests/fuzz/entry.c $(wildcard tests/fuzz/*targets.c)) $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz: $(BUILD)/knotary
	@$(MAKE) --no-print-directory BUILD=$(FUZZ_BUILD) CC='$(FUZZ_CC)' OPENMP= \
	    CFLAGS='-O1 -g1 $(SANITIZERS) -fsanitize=fuzzer-no-link -Wno-unknown-pragmas' $(FUZZ_BUILD)/fuzzer
	@mkdir -p $(FUZZ_BUILD)/failures
	@KNOTARY=$(abspath $<) PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tests/support \
	    $(PYTHON) tests/fuzz/seeds.py $(FUZZ_BUILD)/corpus
	@failed=0; for name in $(FUZZ); do \
	    log=$(FUZZ_BUILD)/$$name.log; \
	    if KNOTARY_FUZZ=$$name $(FUZZ_BUILD)/fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 \
	        -artifact_prefix=$(FUZZ_BUILD)/failures/$$name- $(FUZZ_BUILD)/corpus/$$name 2> $$log; \
	    then echo "$$name: $$(tail -n 1 $$log)"; \
	    else failed=1; echo "$$name: FAILED; see $$log"; fi; done; exit $$failed

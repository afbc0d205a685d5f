# make bench runs every tests/bench/bench_NAME.py; BENCH=NAME picks one. Each tests/bench/NAME.c
# is built as $(BUILD)/bench/NAME, with the library's internals and with BENCH_LIBS_NAME.
.PHONY: bench
BENCH ?= $(patsubst tests/bench/bench_%.py,%,$(sort $(wildcard tests/bench/bench_*.py)))
BENCH_PROGRAMS := $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(wildcard tests/bench/*.c))
BENCH_LIBS_curves := -lgsl -lgslcblas

$(BUILD)/bench/%: $(BUILD)/objects/tests/bench/%.o $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) $^ $(BENCH_LIBS_$*) $(LIBS) -o $@

bench: all $(BENCH_PROGRAMS)
	@failed=0; for name in $(BENCH); do \
	    KNOTARY=$(abspath $(BUILD)/knotary) CC='$(CC)' PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tests/support \
	    OPENBLAS_NUM_THREADS=1 $(PYTHON) tests/bench/bench_$$name.py || failed=1; done; exit $$failed

# make bench runs every tests/bench/bench_NAME.py; BENCH=NAME picks one. Each tests/bench/NAME.c
# is built as $(BUILD)/bench/NAME, with the library's internals and with BENCH_LIBS_NAME.
.PHONY: bench
BENCH ?= $(patsubst tests/bench/bench_%.py,%,$(sort $(wildcard tests/bench/bench_*.py)))
BENCH_PROGRAMS := $(patsubst tests/bench/%.c,$(BUILD)/bench/%,$(wildcard tests/bench/*.c))
BENCH_LIBS_curves := -lgsl -lgslcblas

$(BUILD)/bench/%: $(BUILD)/objects/tests/bench/%.o $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) $^ $(BENCH_LIBS_$*) $(LIBS) -o $@

$(BUILD)/bench/nurbs_occt: tests/bench/nurbs_occt.cpp
	$(call say,CXX) $(CXX) -O2 -Itests -isystem /usr/include/opencascade $< -lTKG3d -lTKMath -lTKernel -o $@

# bench_workloads.py runs against the current SciPy, which pip installs here.
PACKAGES_bench += python3-venv g++ libocct-modeling-data-dev
BENCH_VENV := $(BUILD)/bench/venv
$(BENCH_VENV)/installed:
	$(call say,PIP) $(PYTHON) -m venv $(BENCH_VENV) && $(BENCH_VENV)/bin/pip install -q -U scipy && touch $@

bench: all $(BENCH_PROGRAMS) $(if $(filter workloads,$(BENCH)),$(BENCH_VENV)/installed $(BUILD)/bench/nurbs_occt)
	@failed=0; for name in $(BENCH); do \
	    if [ $$name = workloads ]; then python=$(BENCH_VENV)/bin/python; else python=$(PYTHON); fi; \
	    KNOTARY=$(abspath $(BUILD)/knotary) CC='$(CC)' PYTHONDONTWRITEBYTECODE=1 PYTHONPATH=tests/support:$(BUILD)/python \
	    OPENBLAS_NUM_THREADS=1 $$python tests/bench/bench_$$name.py || failed=1; done; exit $$failed

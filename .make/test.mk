# Tests and static checks.
.PHONY: test test-peers sanitize races lint lint-c lint-python format

# tests/FOLDER tests src/FOLDER: its C files with Criterion, and its test_*.py through the command.
TEST_FOLDERS := $(wildcard $(patsubst src/%/,tests/%,$(wildcard src/*/)))
UNIT_OBJECTS := $(call objects_of,$(sort $(wildcard $(TEST_FOLDERS:%=%/*.c) tests/support/*.c)))
$(BUILD)/objects/tests/%.o: INCLUDES += -Itests
RUN_UNIT = $(BUILD)/unit-tests $(if $(FILTER),--filter '$(FILTER)')
# A whole run uses every core, if pytest-xdist is there.
SPREAD = $(if $(PYTEST),,$(shell $(PYTHON) -c "import xdist" 2>/dev/null && echo --numprocesses=auto))
RUN_PYTEST = KNOTARY=$(abspath $(BUILD)/knotary) CC='$(CC)' PYTHONDONTWRITEBYTECODE=1 \
    PYTHONPATH=$(abspath tests/support):$(abspath $(BUILD)/python) $(PYTHON) -m pytest -q -p no:cacheprovider $(SPREAD) $(PYTEST)

$(BUILD)/unit-tests: $(UNIT_OBJECTS) $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) $^ -lcriterion $(LIBS) -o $@

$(BUILD)/shared-spline: $(call objects_of,tests/threads/shared_spline.c) $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) -pthread $^ $(LIBS) -o $@

TESTS ?= $(TEST_FOLDERS) $(wildcard tests/promises)
# FILTER alone skips the command's tests, and PYTEST alone the unit tests.
WANTS_UNIT := $(FILTER)$(if $(PYTEST),,all)
test: all $(BUILD)/shared-spline $(if $(WANTS_UNIT),$(BUILD)/unit-tests)
	@$(SAID) $(BUILD)/shared-spline
	@$(if $(WANTS_UNIT),$(RUN_UNIT))
	@$(if $(PYTEST)$(if $(FILTER),,all),$(RUN_PYTEST) $(TESTS))

# Against live SciPy, GSL, SymPy and mpmath.
test-peers: all
	$(RUN_PYTEST) tests/peers

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
sanitize:
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 KNOTARY_SANITIZED=1 \
	    $(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1 $(SANITIZERS)' test

# FILES='...' checks only those.
FILES ?= $(shell find include src tests examples proofs -name node_modules -prune -o -path '*/release-*/include' -prune -o \
    \( -name '*.[ch]' -o -name '*.cpp' -o -name '*.py' \) -print 2>/dev/null | sort)
C_FILES = $(filter %.c %.h %.cpp,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
# The package is checked whole.
TYPED_PYTHON_FILES = $(filter-out tests/% src/python/knotary/%,$(PYTHON_FILES)) \
    $(if $(filter src/python/knotary/%,$(PYTHON_FILES)),src/python/knotary)

lint: lint-c lint-python

lint-c: $(GENERATED)
	@$(if $(C_FILES),clang-format --dry-run -Werror $(C_FILES))
	@printf '%s\n' $(filter %.c,$(FILES)) | xargs -r -P "$$(nproc)" -I FILE \
	    clang-tidy --quiet FILE -- $(INCLUDES) -Itests $(WARNINGS) -fno-caret-diagnostics

lint-python:
	@$(if $(PYTHON_FILES),$(PYTHON) -m flake8 --max-line-length 100 $(PYTHON_FILES))
	@for file in $(TYPED_PYTHON_FILES); do \
	    $(PYTHON) -m mypy --strict --ignore-missing-imports --cache-dir $(BUILD)/mypy $$file || exit 1; done

format:
	clang-format -i $(C_FILES)

# Needs clang, whose OpenMP runtime tells the sanitizer how its threads synchronise.
races:
	TSAN_OPTIONS='exitcode=99 halt_on_error=1 ignore_noninstrumented_modules=1' KNOTARY_SANITIZED=1 \
	    $(MAKE) --no-print-directory BUILD=$(BUILD)/races CC=clang CFLAGS='-O0 -g1 -fsanitize=thread' \
	    test PYTEST='-k threads'

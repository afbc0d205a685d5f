# make           the command and both libraries, in build/; installs nothing
# make setup     installs the system packages that are missing
# make demo      checks a table that SciPy wrote, and catches a faulty one
# make test      the tests; FILTER='suite/*' or PYTEST='-k word' picks some
# docs/development.md lists the other targets.

VERSION := 1.1.0
SOVERSION := 1
BUILD ?= build
CFLAGS ?= -O2 -g
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
.PHONY: all setup demo clean FORCE

# One goal is built on every core, unless -j says otherwise. Several are made in their order.
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))
ifneq ($(word 2,$(filter-out setup,$(MAKECMDGOALS))),)
.NOTPARALLEL:
else ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || echo 1)
endif
ifneq ($(AFTER_SETUP),)
$(filter-out setup,$(MAKECMDGOALS)) lint-c lint-python have-coq scoreboard-packages: | setup
endif

# Asked once, and only when first needed, since `make setup` may install FLINT in this very run.
# Before FLINT 3, Arb and Calcium were libraries of their own; Debian calls the first flint-arb.
FLINT_MAJOR = $(shell echo __FLINT_VERSION | $(CC) $(CPPFLAGS) -include flint/flint.h -E -P - 2>/dev/null | tail -n 1)
ARB = $(if $(filter /%,$(shell $(CC) -print-file-name=libflint-arb.so)),-lflint-arb,-larb)
FLINT_LIBS = $(eval FLINT_LIBS := $(if $(filter 2,$(FLINT_MAJOR)),-lcalcium $(ARB)) -lflint -lmpfr -lgmp)$(FLINT_LIBS)
OPENMP ?= -fopenmp
LIBS = $(FLINT_LIBS) -lyajl -lm $(OPENMP) $(LDLIBS)

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wvla $(WERROR)
INCLUDES = -std=c11 -D_XOPEN_SOURCE=700 -DKNOTARY_VERSION='"$(VERSION)"' -Iinclude -Isrc -I$(BUILD)/generated $(CPPFLAGS)
# These come after CFLAGS. A fused operation would change the schemes' results; and when GCC 12
# vectorises a pair of (double)(float)x, it drops the rounding.
IEEE := -ffp-contract=off -fno-tree-vectorize -fno-tree-slp-vectorize
COMPILE = $(CC) $(INCLUDES) $(WARNINGS) $(CFLAGS) $(OPENMP) $(IEEE) -fPIC -fvisibility=hidden -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

# A terminal shows the step in hand, on one line that $(SAID) erases. V=1 shows the commands.
ifeq ($(V),1)
say = mkdir -p $(@D) &&
else ifneq ($(MAKE_TERMOUT),)
say = @mkdir -p $(@D) && printf '\r\033[K  %s %.70s\r' $(1) $(patsubst $(BUILD)/objects/%,%,$@) &&
SAID = printf '\033[K' &&
else
say = @mkdir -p $(@D) &&
endif

ARITHMETICS := exact f64 f32 half mpfr ball twofold
SOURCES := $(sort $(wildcard src/*/*.c src/*/*/*.c))
TYPED_SOURCES := $(filter %.typed.c,$(SOURCES))
CLI_SOURCES := $(filter src/cli/%,$(SOURCES))
objects_of = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
CLI_OBJECTS := $(call objects_of,$(CLI_SOURCES))
LIB_OBJECTS := $(call objects_of,$(filter-out $(CLI_SOURCES) $(TYPED_SOURCES),$(SOURCES))) \
    $(foreach arithmetic,$(ARITHMETICS),$(TYPED_SOURCES:%.typed.c=$(BUILD)/objects/%.$(arithmetic).o))
SHARED := libknotary.so.$(VERSION)

all: $(BUILD)/knotary $(BUILD)/libknotary.a $(BUILD)/libknotary.so
	@$(SAID) true

# `make setup GOAL` also installs what that goal needs; `make setup FOR=GOAL` does only that.
PACKAGES_bench := python3-scipy python3-sympy python3-mpmath libgsl-dev pari-gp mawk time
PACKAGES_test-peers := python3-scipy python3-sympy python3-mpmath python3-jsonschema libgsl-dev \
    g++ locales libocct-modeling-data-dev texlive-latex-base groff-base
PACKAGES_lint := python3-numpy python3-hypothesis clang-format clang-tidy libomp-dev libgsl-dev libsisl-dev flake8 mypy
PACKAGES_proofs := coq libcoq-flocq
PACKAGES_fuzz := clang libomp-dev libclang-rt-dev
PACKAGES_races := $(PACKAGES_fuzz)
GOAL_PACKAGES = $(sort $(foreach goal,$(MAKECMDGOALS) $(FOR),$(PACKAGES_$(goal))))

setup:
	@sh .make/setup
	@$(if $(GOAL_PACKAGES),sh .make/setup $(GOAL_PACKAGES))

demo: $(BUILD)/knotary
	@$(SAID) sh examples/demo/run $(BUILD)/knotary

clean:
	rm -rf build

$(BUILD)/objects: | $(AFTER_SETUP)
	@echo "Building in $(BUILD)/; the first time, this takes a minute or two." && mkdir -p $@

$(BUILD)/objects/%.o: %.c Makefile | $(BUILD)/objects $(AFTER_SETUP)
	$(call say,CC) $(COMPILE) $(FILE_FLAGS) -c $< -o $@

# See src/number/num.h.
define typed_rule
$(BUILD)/objects/%.$(1).o: %.typed.c Makefile | $(BUILD)/objects $(AFTER_SETUP)
	$$(call say,CC) $$(COMPILE) -DNUM_$(1) -c $$< -o $$@
endef
$(foreach arithmetic,$(ARITHMETICS),$(eval $(call typed_rule,$(arithmetic))))

# $(call list_header,MACRO,NAMES) writes a line MACRO(name) for each name, and writes nothing
# if nothing changed, so that two makes can share a build. Commands and papers are listed so.
list_header = @mkdir -p $(@D) && list=$$(printf '$(1)(%s)\n' $(2)) && \
    { echo "$$list" | cmp -s - $@ || echo "$$list" > $@; }

GENERATED := $(BUILD)/generated/command_list.h
$(BUILD)/generated/command_list.h: FORCE
	$(call list_header,COMMAND,$(patsubst %_command.c,%,$(notdir $(filter %_command.c,$(SOURCES)))))
$(BUILD)/objects/src/api/commands.o: $(BUILD)/generated/command_list.h

$(BUILD)/knotary: $(CLI_OBJECTS) $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) $^ $(LIBS) -o $@

$(BUILD)/$(SHARED): $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) -shared -Wl,-soname,libknotary.so.$(SOVERSION) $^ $(LIBS) -o $@

$(BUILD)/libknotary.so: $(BUILD)/$(SHARED)
	@ln -sf $(SHARED) $(BUILD)/libknotary.so.$(SOVERSION) && ln -sf $(SHARED) $@

# One object, whose internal names are made local if there is an objcopy, so that they cannot clash
# with a program's.
OBJCOPY ?= $(shell command -v $$($(CC) -print-prog-name=objcopy) || command -v llvm-objcopy || echo true)
$(BUILD)/libknotary.a: $(LIB_OBJECTS)
	$(call say,AR) $(CC) $(LDFLAGS) -r -nostdlib $^ -o $(BUILD)/objects/knotary.o && \
	    $(OBJCOPY) --localize-hidden $(BUILD)/objects/knotary.o && \
	    rm -f $@ && $(AR) rcs $@ $(BUILD)/objects/knotary.o

include $(sort $(wildcard .make/*.mk src/*/rules.mk proofs/rules.mk examples/rules.mk tests/*/rules.mk))
-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)

# make cross builds for aarch64 with Debian's cross compiler, runs the unit tests under qemu-user,
# and compares true values and grades with this machine's. The libraries are unpacked under build/.
.PHONY: cross
PACKAGES_cross := gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
CROSS := $(BUILD)/aarch64
SYSROOT := $(abspath $(CROSS)/sysroot/root)
QEMU := qemu-aarch64 -L $(SYSROOT)

$(CROSS)/sysroot/ready: | $(AFTER_SETUP)
	@sh .make/sysroot $(@D) arm64 libc6-dev libgomp1 libgmp-dev libmpfr-dev libflint-dev libyajl-dev \
	    libcriterion-dev $(if $(filter 2,$(FLINT_MAJOR)),libflint-arb-dev libcalcium-dev)
	@touch $@

$(BUILD)/one-test: $(call objects_of,tests/cross/runner.c) $(UNIT_OBJECTS) $(LIB_OBJECTS)
	$(call say,LINK) $(LINK) $^ -lcriterion $(LIBS) -o $@

cross: $(BUILD)/knotary $(CROSS)/sysroot/ready
	@$(MAKE) --no-print-directory BUILD=$(CROSS) CC='aarch64-linux-gnu-gcc --sysroot=$(SYSROOT)' \
	    $(CROSS)/knotary $(CROSS)/one-test
	@$(SAID) CROSS_EMULATOR='$(QEMU)' CROSS_BUILD=$(abspath $(CROSS)) $(RUN_PYTEST) tests/cross

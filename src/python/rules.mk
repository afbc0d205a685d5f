# make python puts the package into $(BUILD)/python, to be used from PYTHONPATH. make wheel writes a
# wheel that carries the libraries too, into $(BUILD)/wheel.
.PHONY: python wheel
PACKAGES_test += python3-mpmath python3-numpy python3-scipy python3-hypothesis
PACKAGES_wheel := python3-venv
PACKAGES_test-peers += python3-venv python3-hypothesis git
PACKAGE := $(BUILD)/python/knotary
WHEEL := $(BUILD)/wheel

python: $(BUILD)/knotary $(PACKAGE)/libknotary.so \
    $(patsubst src/python/knotary/%,$(PACKAGE)/%,$(wildcard src/python/knotary/*.*))
test test-peers bench: python

$(PACKAGE)/libknotary.so: $(BUILD)/$(SHARED)
	@mkdir -p $(@D) && rm -f $@ && cp $< $@

$(PACKAGE)/%: src/python/knotary/%
	@mkdir -p $(@D) && cp $< $@

$(WHEEL)/tools/bin/auditwheel: | $(AFTER_SETUP)
	$(PYTHON) -m venv $(WHEEL)/tools && $(WHEEL)/tools/bin/pip install --quiet auditwheel patchelf

wheel: python $(WHEEL)/tools/bin/auditwheel
	@rm -rf $(WHEEL)/plain $(WHEEL)/licences $(WHEEL)/*.whl
	@sh src/python/licences $(BUILD)/$(SHARED) $(WHEEL)/licences
	@KNOTARY_BUILD=$(BUILD) KNOTARY_LICENCES=$(abspath $(WHEEL)/licences) \
	    $(WHEEL)/tools/bin/pip wheel --quiet --no-deps --wheel-dir $(WHEEL)/plain .
	@PATH="$(abspath $(WHEEL))/tools/bin:$$PATH" auditwheel repair --strip --wheel-dir $(WHEEL) \
	    $(WHEEL)/plain/*.whl 2> $(WHEEL)/repair.log || { cat $(WHEEL)/repair.log; false; }
	@ls $(WHEEL)/*.whl

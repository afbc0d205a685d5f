# make scoreboard installs the libraries that examples/adapters is written for, audits each, and
# prints the tables of docs/scoreboard.md. The reports stay in $(BUILD)/scoreboard.
.PHONY: scoreboard scoreboard-packages
BOARD := $(BUILD)/scoreboard
THREE_VERSION := 0.187.0
BOARD_PACKAGES := g++ python3-scipy libgsl-dev libeigen3-dev libsisl-dev libocct-foundation-dev \
    libocct-modeling-data-dev r-base-core r-cran-jsonlite octave octave-nurbs

ADAPTER_FLAGS_gsl := -lgsl -lgslcblas -lm
ADAPTER_FLAGS_sisl := -lsisl -lm
ADAPTER_FLAGS_eigen := -I/usr/include/eigen3
ADAPTER_FLAGS_opencascade := -isystem /usr/include/opencascade -lTKG3d -lTKMath -lTKernel

# Node.js may have come from elsewhere, with its own npm, and Debian's would conflict with it.
scoreboard-packages:
	@sh .make/setup $(BOARD_PACKAGES) $(if $(shell command -v npm),,nodejs npm)

$(BOARD)/%: examples/adapters/%.c examples/adapters/request.h | scoreboard-packages
	$(call say,CC) $(CC) -O2 $< $(ADAPTER_FLAGS_$*) -o $@

$(BOARD)/%: examples/adapters/%.cpp examples/adapters/request.h | scoreboard-packages
	$(call say,CXX) $(CXX) -O2 $< $(ADAPTER_FLAGS_$*) -o $@

# Node.js looks for packages beside the script.
$(BOARD)/three.mjs: examples/adapters/three.mjs examples/rules.mk | scoreboard-packages
	$(call say,NPM) npm install --silent --ignore-scripts --no-audit --no-fund --prefix $(BOARD) \
	    three@$(THREE_VERSION) && cp $< $@

scoreboard: $(BUILD)/knotary $(addprefix $(BOARD)/,gsl sisl eigen opencascade three.mjs)
	@$(PYTHON) examples/scoreboard.py $(BUILD)/knotary $(BOARD)

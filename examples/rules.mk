# make scoreboard installs the libraries that examples/adapters is written for, audits each, confirms
# the findings, and prints the tables of docs/scoreboard.md. All but Debian's packages stays in
# $(BUILD)/scoreboard. LIBRARIES='geomdl Splipy' audits only those again.
.PHONY: scoreboard scoreboard-packages
BOARD := $(BUILD)/scoreboard
BOARD_PYTHON := numpy==2.4.6 scipy==1.17.1 scikit-learn==1.9.1 geomdl==5.4.0 splipy==1.10.1 \
    splinepy==0.2.1 ezdxf==1.4.5 tinyspline==0.6.0.post2 rhino3dm==8.35.0
BOARD_NPM := three@0.187.0 verb-nurbs@3.0.3 nurbs@1.1.1 bezier-js@6.1.4
KURBO_VERSION := 0.13.2
GONUM_VERSION := 0.17.0
BOARD_PACKAGES := g++ python3-venv libgsl-dev libeigen3-dev libsisl-dev libocct-foundation-dev \
    libocct-modeling-data-dev r-base-core r-cran-jsonlite octave octave-nurbs

ADAPTER_FLAGS_gsl := -lgsl -lgslcblas -lm
ADAPTER_FLAGS_sisl := -lsisl -lm
ADAPTER_FLAGS_eigen := -I/usr/include/eigen3
ADAPTER_FLAGS_opencascade := -isystem /usr/include/opencascade -lTKGeomBase -lTKG3d -lTKMath -lTKernel
ADAPTER_FLAGS_confirm := $(ADAPTER_FLAGS_opencascade) $(ADAPTER_FLAGS_sisl)

# Node.js may have come from elsewhere, with its own npm, and Debian's would conflict with it.
# Debian 12's Rust and Go are too old for kurbo and Gonum.
scoreboard-packages:
	@for tool in cargo go; do command -v $$tool >/dev/null || \
	    { echo "make scoreboard needs $$tool: Rust 1.85 and Go 1.24, or later." >&2; exit 1; }; done
	@sh .make/setup $(BOARD_PACKAGES) $(if $(shell command -v npm),,nodejs npm)

$(BOARD)/%: examples/adapters/%.c $(wildcard examples/adapters/*.h) | scoreboard-packages
	$(call say,CC) $(CC) -O2 $< $(ADAPTER_FLAGS_$*) -o $@

$(BOARD)/%: examples/adapters/%.cpp $(wildcard examples/adapters/*.h) | scoreboard-packages
	$(call say,CXX) $(CXX) $< $(ADAPTER_FLAGS_$*) -o $@

$(BOARD)/confirm: examples/scoreboard-findings/confirm.cpp | scoreboard-packages
	$(call say,CXX) $(CXX) $< $(ADAPTER_FLAGS_confirm) -o $@

$(BOARD)/python/installed: examples/rules.mk | scoreboard-packages
	$(call say,PIP) $(PYTHON) -m venv $(@D) && \
	    $(@D)/bin/pip install --quiet --prefer-binary $(BOARD_PYTHON) && touch $@

# Node.js looks for packages beside the script.
$(BOARD)/confirm.mjs: examples/scoreboard-findings/confirm.mjs $(wildcard examples/adapters/*.mjs) \
    examples/rules.mk | scoreboard-packages
	$(call say,NPM) npm install --silent --ignore-scripts --no-audit --no-fund --prefix $(BOARD) \
	    $(BOARD_NPM) && cp $(filter %.mjs,$^) $(BOARD)

$(BOARD)/kurbo: examples/adapters/kurbo.rs examples/scoreboard-findings/confirm.rs examples/rules.mk \
    | scoreboard-packages
	$(call say,CARGO) mkdir -p $(BOARD)/rust/src/bin && cp $(filter %.rs,$^) $(BOARD)/rust/src/bin && \
	    cd $(BOARD)/rust && printf '%s\n' '[package]' 'name = "board"' 'edition = "2021"' \
	        '[workspace]' '[dependencies]' 'kurbo = "=$(KURBO_VERSION)"' > Cargo.toml && \
	    cargo build --quiet --target-dir target && echo $(KURBO_VERSION) > ../kurbo.version && \
	    cp target/debug/kurbo ..

$(BOARD)/gonum: examples/adapters/gonum.go examples/rules.mk | scoreboard-packages
	$(call say,GO) mkdir -p $(BOARD)/go && cp $< $(BOARD)/go && cd $(BOARD)/go && \
	    echo 'module board' > go.mod && go get gonum.org/v1/gonum/interp@v$(GONUM_VERSION) && \
	    echo $(GONUM_VERSION) > ../gonum.version && go build -o ../gonum gonum.go

scoreboard: $(BUILD)/knotary \
    $(addprefix $(BOARD)/,gsl sisl eigen opencascade confirm python/installed confirm.mjs kurbo gonum)
	@$(BOARD)/python/bin/python examples/scoreboard.py $(BUILD)/knotary $(BOARD) $(LIBRARIES)

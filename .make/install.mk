# make install and uninstall take PREFIX and DESTDIR; make dist writes a tarball into build/.
.PHONY: install uninstall dist distcheck

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

DIST := knotary-$(VERSION)
HEADERS := $(wildcard include/knotary/*.h)
DOCUMENTS = $(shell find README.md LICENSE docs examples -name __pycache__ -prune -o -type f -print)
doc_folder = $(DESTDIR)$(DATADIR)/doc/knotary
manual_page = $(DESTDIR)$(DATADIR)/man/man1/knotary.1
completion = $(DESTDIR)$(DATADIR)/bash-completion/completions/knotary
package_file = $(DESTDIR)$(LIBDIR)/pkgconfig/knotary.pc

# Outside the loader's own folders a program must be told where the library is.
comma := ,
RPATH = $(if $(filter /usr/lib% /lib%,$(LIBDIR)),, -Wl$(comma)-rpath$(comma)"$${libdir}")

install: all
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)/knotary" \
	    "$(DESTDIR)$(DATADIR)/man/man1" "$(DESTDIR)$(DATADIR)/bash-completion/completions"
	install -m 755 $(BUILD)/knotary "$(DESTDIR)$(BINDIR)"
	install -m 644 $(BUILD)/libknotary.a $(BUILD)/$(SHARED) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/libknotary.so.$(SOVERSION)"
	ln -sf $(SHARED) "$(DESTDIR)$(LIBDIR)/libknotary.so"
	install -m 644 $(HEADERS) "$(DESTDIR)$(INCLUDEDIR)/knotary"
	$(BUILD)/knotary help manual --output "$(manual_page)"
	$(BUILD)/knotary help completion --output "$(completion)"
	@printf '%s\n' 'prefix=$(PREFIX)' 'libdir=$(LIBDIR)' 'includedir=$(INCLUDEDIR)' '' 'Name: Knotary' \
	    'Description: True values of splines, and grades for the results of other programs' \
	    'Version: $(VERSION)' 'Cflags: -I"$${includedir}"' \
	    'Libs: -L"$${libdir}"$(RPATH) -lknotary $(strip $(FLINT_LIBS)) -lm' \
	    'Libs.private: -lyajl $(OPENMP)' > "$(package_file)"
	@chmod 644 "$(manual_page)" "$(completion)" "$(package_file)"
	@for file in $(DOCUMENTS); do install -D -m 644 $$file "$(doc_folder)/$$file" || exit 1; done

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/knotary" "$(manual_page)" "$(completion)" "$(package_file)"
	rm -f $(foreach name,libknotary.a libknotary.so libknotary.so.$(SOVERSION) $(SHARED),"$(DESTDIR)$(LIBDIR)/$(name)")
	rm -rf "$(DESTDIR)$(INCLUDEDIR)/knotary" "$(doc_folder)"

# Needs no git, so that a tarball can make the next.
dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/$(DIST).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	    --exclude=__pycache__ --exclude=node_modules --transform 's,^,$(DIST)/,' \
	    Makefile README.md LICENSE pyproject.toml .make .ci .clang-format .clang-tidy .gitignore \
	    include src tests proofs docs examples

# Unpacks the tarball, and there builds, installs and uses what it holds.
distcheck: dist
	rm -rf $(BUILD)/$(DIST) && tar -xzf $(BUILD)/$(DIST).tar.gz -C $(BUILD)
	$(MAKE) --no-print-directory -C $(BUILD)/$(DIST) BUILD=build test PYTEST='-k test_install'

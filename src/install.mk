# Installing, and the Debian package.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
# Where Python looks under that prefix, or else would if it were its own.
PYTHONDIR ?= $(shell $(PYTHON) -c 'import site, sys; p = sys.argv[1].rstrip("/") + "/lib/"; \
    print(next((d for d in site.getsitepackages() if d.startswith(p)), \
    p + "python%d.%d/site-packages" % sys.version_info[:2]))' $(call quote,$(PREFIX)))
VERSION := $(shell sed -n 's/.*define DMC_VERSION "\(.*\)"/\1/p' include/drillmc.h)
SONAME := libdrillmc.so.$(firstword $(subst ., ,$(VERSION)))

# These keep their places in the tree, so that the manual's links hold.
SHARED_FILES := $(shell find README.md input jobs postproc src tests -type f ! -path '*/.*' \
    ! -path '*/__pycache__/*' ! -name '*.mk' \( -name '*.md' -o -name '*.png' -o -path 'jobs/*' \
    -o -path 'postproc/drillmc*' -o -path 'input/*.ini' -o -path 'input/*.csv' \) 2>/dev/null)

SCRIPTS := drillmc-plot drillmc-convert

TO_PREFIX = $(call quote,$(DESTDIR)$(PREFIX))
TO_LIBDIR = $(call quote,$(DESTDIR)$(LIBDIR))
TO_PYTHONDIR = $(call quote,$(DESTDIR)$(PYTHONDIR))
TO_SHARE = $(TO_PREFIX)/share/drillmc

# The library exports what the public header declares, and nothing else.
$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS) include/drillmc.h
	@echo "  LD  $@"
	@{ echo '{ global:'; sed -n 's/^[a-z].*[ *]\(dmc_[a-z_]*\)(.*/\1;/p' include/drillmc.h; \
	    echo 'local: *; };'; } >$@.map
	@$(LINK) -shared -Wl,-soname,$(SONAME),--version-script=$@.map,--no-undefined \
	    $(LIBRARY_OBJECTS) $(LIBRARY_LIBS) -o $@

all: $(BUILD)/$(SONAME)

.PHONY: install uninstall deb
install: all ## install under PREFIX (/usr/local), staged in DESTDIR if given
	@case $(call quote,$(PREFIX)) in /*) ;; *) echo "PREFIX must be an absolute path" >&2; exit 2;; esac
	@install -D -m 755 $(BUILD)/drillmc $(TO_PREFIX)/bin/drillmc
	@install -D -m 644 include/drillmc.h $(TO_PREFIX)/include/drillmc.h
	@install -D -m 644 $(BUILD)/$(SONAME) $(TO_LIBDIR)/$(SONAME)
	@ln -sf $(SONAME) $(TO_LIBDIR)/libdrillmc.so
	@bash src/install/pkg-config.sh $(call quote,$(PREFIX)) $(call quote,$(LIBDIR)) $(VERSION) | \
	    install -D -m 644 /dev/stdin $(TO_LIBDIR)/pkgconfig/drillmc.pc
	@install -D -m 644 -t $(TO_PREFIX)/share/man/man1 src/install/*.1
	@install -D -m 644 tests/cli/tool_example.c $(TO_SHARE)/example.c
	@for file in $(SHARED_FILES); do install -D -m 644 $$file $(TO_SHARE)/$$file || exit; done
	@chmod 755 $(addprefix $(TO_SHARE)/postproc/,$(SCRIPTS))
	@ln -sf $(addprefix ../share/drillmc/postproc/,$(SCRIPTS)) $(TO_PREFIX)/bin
	@ln -sfr $(TO_LIBDIR)/$(SONAME) $(TO_SHARE)/postproc/drillmc
	@install -d $(TO_PYTHONDIR) && ln -sfr $(TO_SHARE)/postproc/drillmc $(TO_PYTHONDIR)
	@echo "installed drillmc $(VERSION) in" $(TO_PREFIX)

# A case or a result that somebody has put among the installed files stays.
uninstall: ## remove what install put there
	@rm -f $(addprefix $(TO_PREFIX)/,bin/drillmc $(SCRIPTS:%=bin/%) include/drillmc.h \
	    $(patsubst src/install/%,share/man/man1/%,$(wildcard src/install/*.1))) \
	    $(addprefix $(TO_LIBDIR)/,$(SONAME) libdrillmc.so pkgconfig/drillmc.pc) \
	    $(TO_PYTHONDIR)/drillmc $(TO_SHARE)/postproc/drillmc/$(SONAME)
	@if cd $(TO_SHARE) 2>/dev/null; then rm -f example.c $(SHARED_FILES) && \
	    find . -path '*/__pycache__/*.pyc' -delete && find "$$PWD" -type d -empty -delete; fi

deb: all ## build a Debian package in the build folder
	@rm -rf $(BUILD)/deb
	@$(MAKE) --no-print-directory install DESTDIR=$(BUILD)/deb/debian/drillmc PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) >/dev/null
	@bash src/install/deb.sh $(BUILD)/deb $(VERSION)

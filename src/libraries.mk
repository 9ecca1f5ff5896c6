# Installs and finds the outside libraries.

PACKAGES := build-essential pkg-config openmpi-bin libopenmpi-dev libpetsc-real-dev \
    libslepc-real-dev libgsl-dev libhdf5-openmpi-dev zlib1g-dev \
    libcmocka-dev python3-numpy python3-scipy python3-h5py python3-matplotlib python3-pil \
    python3-openpyxl python3-xlrd python3-defusedxml python3-xlwt \
    python3-xarray python3-h5netcdf python3-pytest python3-pytest-xdist
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

quote = '$(subst ','\'',$(1))'

# $(call apt_install,PACKAGES) asks apt, and for a password, only if one is missing.
lacks = [ "$$(dpkg-query -W -f='$${db:Status-Status}\n' $(1) 2>/dev/null | \
    grep -cx installed)" -lt $(words $(1)) ]
apt_install = @if $(call lacks,$(1)); then $(SUDO) apt-get update && \
    $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $(1); fi

# `make setup` takes conda, unless Debian's packages are there or root can install them. Once the
# environment exists, every target uses it. CONDA=mamba insists on it, and CONDA= rules it out.
CONDA_ENV ?= $(CURDIR)/.conda
CONDA_MADE := $(wildcard $(CONDA_ENV)/conda-meta/history)
ifeq ($(origin CONDA),undefined)
CONDA := $(if $(CONDA_MADE)$(filter setup,$(MAKECMDGOALS)),$(shell $(if $(CONDA_MADE),, \
    $(call lacks,$(PACKAGES)) && ! { [ -z "$(SUDO)" ] && command -v apt-get >/dev/null; } &&) \
    { command -v micromamba || command -v mamba || command -v conda || \
    echo "$${MAMBA_EXE:-$${CONDA_EXE:-$(if $(CONDA_MADE),conda)}}"; }))
endif

.PHONY: setup
setup: ## install the Debian packages, or without root a conda environment in .conda
ifeq ($(CONDA),)
	@command -v apt-get >/dev/null || { echo "make setup needs Debian's apt-get, or conda, mamba" \
	    "or micromamba on PATH. For modules or Spack, see jobs/README.md." >&2; exit 2; }
	$(call apt_install,$(PACKAGES))
else
	@bash src/conda-setup.sh $(call quote,$(CONDA)) $(call quote,$(CONDA_ENV))

export PATH := $(CONDA_ENV)/bin:$(PATH)
export PKG_CONFIG_PATH := $(CONDA_ENV)/lib/pkgconfig
PYTHON ?= $(CONDA_ENV)/bin/python3
$(foreach name,PETSC SLEPC HDF5 GSL ZLIB,$(eval $(name)_DIR := $(CONDA_ENV)))
endif

# What compiles waits for this, so that `make -j setup run` works.
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))

# Before make 4.4, $(shell) does not see the variables that are given on make's command line.
LIBRARY_SETTINGS := PATH CC CPPFLAGS PKG_CONFIG PKG_CONFIG_PATH PETSC_ARCH \
    $(foreach name,PETSC SLEPC HDF5 GSL ZLIB,$(name)_DIR $(name)_CFLAGS $(name)_LIBS)
FIND_LIBRARIES = $(foreach name,$(LIBRARY_SETTINGS),$(if $($(name)),$(name)=$(call quote,$($(name))))) \
    bash src/find-libraries.sh
found = $(shell $(FIND_LIBRARIES) $(1))$(if $(filter-out 0,$(.SHELLSTATUS)),$(error cannot build))

# Each is expanded at its first use, which is after `setup`, and then remembered.
LIBRARY_CFLAGS = $(eval LIBRARY_CFLAGS := \
    $$(patsubst -I%,-isystem %,$$(filter-out -I/usr/include,$$(call found,cflags))))$(LIBRARY_CFLAGS)
LIBRARY_LIBS = $(eval LIBRARY_LIBS := $$(call found,libs))$(LIBRARY_LIBS)

.PHONY: info
info: | $(AFTER_SETUP) ## the compiler, flags and libraries that the build uses
	@printf '%-10s %s\n' CC $(call quote,$(CC))", $$($(CC) --version | head -n 1)" \
	    CFLAGS $(call quote,$(CFLAGS)) kernels '$(KERNELS)' PREFIX $(call quote,$(PREFIX))
	@$(FIND_LIBRARIES) info

# Installs and finds the outside libraries.

PACKAGES := build-essential pkg-config openmpi-bin libopenmpi-dev libpetsc-real-dev \
    libslepc-real-dev libgsl-dev libhdf5-openmpi-dev zlib1g-dev \
    libcmocka-dev python3-numpy python3-scipy python3-h5py python3-matplotlib python3-pil \
    python3-openpyxl python3-xlrd python3-defusedxml python3-xlwt \
    python3-xarray python3-h5netcdf python3-pytest python3-pytest-xdist
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)

# $(call apt_install,PACKAGES) asks apt, and for a password, only if one is missing.
apt_install = @if [ "$$(dpkg-query -W -f='$${db:Status-Status}\n' $(1) 2>/dev/null | \
    grep -cx installed)" -lt $(words $(1)) ]; then $(SUDO) apt-get update && \
    $(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $(1); fi

.PHONY: setup
setup: ## install the Debian packages (as root, or with sudo)
	$(call apt_install,$(PACKAGES))

# What compiles waits for this, so that `make -j setup run` works.
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))

# Before make 4.4, $(shell) does not see the variables that are given on make's command line.
LIBRARY_SETTINGS := CC CPPFLAGS PKG_CONFIG PKG_CONFIG_PATH PETSC_ARCH \
    $(foreach name,PETSC SLEPC HDF5 GSL ZLIB,$(name)_DIR $(name)_CFLAGS $(name)_LIBS)
quote = '$(subst ','\'',$(1))'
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

# Installs and finds the outside libraries.

PACKAGES := build-essential pkg-config openmpi-bin libopenmpi-dev libpetsc-real-dev \
    libslepc-real-dev libgsl-dev libhdf5-openmpi-dev libinih-dev libcmocka-dev \
    python3-numpy python3-scipy python3-h5py python3-matplotlib python3-pil \
    python3-xarray python3-h5netcdf python3-pytest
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

# Each is expanded at its first use, which is after `setup`, and then remembered.
LIBRARIES := SLEPc PETSc hdf5-openmpi gsl inih
LIBRARY_CFLAGS = $(eval LIBRARY_CFLAGS := \
    $$(patsubst -I%,-isystem %,$$(shell pkg-config --cflags $(LIBRARIES))))$(LIBRARY_CFLAGS)
LIBRARY_LIBS = $(eval LIBRARY_LIBS := $$(shell pkg-config --libs $(LIBRARIES)) -lm)$(LIBRARY_LIBS)

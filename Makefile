# drillmc. `make help` lists the targets; `make info` shows what the build found.

MAKEFLAGS += --no-builtin-rules

BUILD ?= build
CFLAGS ?= -O2 -g
ifeq ($(origin CC),default)
CC := mpicc
endif

# mpirun refuses root unless told twice; BLAS threads would fight the ranks for cores.
export OMPI_ALLOW_RUN_AS_ROOT := 1
export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: all help clean
all: $(BUILD)/drillmc ## build the command

include src/libraries.mk
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
include src/build.mk
include tests/tests.mk
include $(wildcard src/install.mk input/*.mk jobs/*.mk tests/*/*.mk tests/*/*/*.mk)

clean: ## remove what the build made
	rm -rf $(BUILD)

help: ## this list
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | \
	    awk -F'|' '{printf "  make %-14s %s\n", $$1, $$2}'

# Tests and linters. tests/FOLDER/test_*.c are cmocka programs and test_*.py are pytest modules;
# tool_*.c are programs that the Python tests drive.

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c tests/*/*/test_*.c))
TEST_TOOLS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/tool_*.c tests/*/*/tool_*.c))
TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/support/*.c))
SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

# Spares a lone Open MPI process its daemon and its search for networks.
ONE_PROCESS := OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_orte_create_session_dirs=0 \
    OMPI_MCA_pml=ob1 OMPI_MCA_btl=self
PYTEST_FLAGS ?= -n 2 --dist loadfile

$(BUILD)/tests/%.o: PROJECT_CFLAGS += -Itests

# The oscillator is the command with a model of its own, so it takes nothing that names another.
OSCILLATOR := $(BUILD)/tests/engine/tool_oscillator
$(OSCILLATOR): $(CLI_OBJECTS)
$(filter-out $(OSCILLATOR),$(UNIT_TESTS) $(TEST_TOOLS)): $(TEST_SUPPORT)

$(UNIT_TESTS) $(TEST_TOOLS): %: %.o $(BUILD)/libdrillmc.a
	@$(LINK) $(filter %.o,$^) $(filter %.a,$^) $(LIBRARY_LIBS) $$(pkg-config --libs cmocka) -o $@

.PHONY: test test-programs test-unit test-sanitize test-python lint format
test: all ## the unit tests, then the tests of the commands
	@$(MAKE) --no-print-directory --output-sync -j2 test-programs test-unit
	@$(MAKE) --no-print-directory test-python

test-programs: $(UNIT_TESTS) $(TEST_TOOLS)

.PHONY: $(UNIT_TESTS:%=%.run)
test-unit: $(UNIT_TESTS:%=%.run)
$(UNIT_TESTS:%=%.run): %.run: %
	$(ONE_PROCESS) $<

# The commands start hundreds of times, so they may keep their compiled Python.
test-python: all $(TEST_TOOLS)
	PYTHONDONTWRITEBYTECODE= DRILLMC_BUILD=$(abspath $(BUILD)) $(PYTHON) -m pytest -q -p no:cacheprovider \
	    --import-mode=importlib $(PYTEST_FLAGS) tests

test-sanitize: ## the unit tests under AddressSanitizer and UBSan
	@LSAN_OPTIONS=suppressions=$(CURDIR)/tests/support/leaks.txt:print_suppressions=0 \
	    $(MAKE) --no-print-directory --output-sync BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)' test-unit

C_FILES := $(shell find include src tests -name '*.[ch]')
SHELL_FILES := .ci/run $(shell find $(wildcard jobs src tests) -name '*.sh' -o -name '*.sbatch')
TIDY := $(patsubst %.c,$(BUILD)/tidy/%,$(filter %.c,$(C_FILES)))

$(BUILD)/tidy/%: %.c .clang-tidy
	@clang-tidy --quiet $< -- $(PROJECT_CFLAGS) -Itests $(LIBRARY_CFLAGS) \
	    $(patsubst -I%,-isystem %,$(shell pkg-config --cflags mpi-c)) 2>/dev/null
	@mkdir -p $(@D) && touch $@

.PHONY: setup-checks
setup-checks: | $(AFTER_SETUP) ## install the linters, and what the optional tests need
	$(call apt_install,clang-format clang-tidy flake8 mypy shellcheck git chromium python3-vtk9 \
	    python3-openturns python3-pip python3-setuptools python3-wheel)

lint: $(TIDY) ## the direction of includes, clang-format, clang-tidy, flake8, mypy and shellcheck
	$(PYTHON) tests/layers/includes.py src
	clang-format --dry-run --Werror $(C_FILES)
	$(PYTHON) -m flake8 $(wildcard postproc) tests
	$(if $(wildcard postproc),cd postproc && $(PYTHON) -m mypy)
	shellcheck -x $(SHELL_FILES)

format: ## apply clang-format
	clang-format -i $(C_FILES)

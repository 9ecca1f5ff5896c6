.PHONY: test-hosts
test-hosts: $(BUILD)/drillmc $(BUILD)/tests/campaign/imitations.so | $(AFTER_SETUP) ## one job on three imitated hosts, of which one is cut off (as root)
	$(if $(SUDO),,$(call apt_install,iproute2))
	DRILLMC_BUILD=$(call quote,$(abspath $(BUILD))) $(PYTHON) -B -m pytest -q -rs --tb=short \
	    -p no:cacheprovider --import-mode=importlib tests/jobs/on_hosts.py

.PHONY: test-slurm setup-slurm
setup-slurm: | $(AFTER_SETUP)
	$(call apt_install,slurmctld slurmd slurm-client munge iproute2)

test-slurm: $(BUILD)/drillmc | setup-slurm ## the job scripts on a private SLURM (installs it; as root, or with sudo)
	$(SUDO) bash tests/jobs/own-network.sh \
	    env DRILLMC_BUILD=$(call quote,$(abspath $(BUILD))) $(PYTHON) -B -m pytest -q \
	    -p no:cacheprovider --import-mode=importlib tests/jobs/on_slurm.py

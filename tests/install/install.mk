.PHONY: test-install
test-install: | $(AFTER_SETUP) ## install the last commit from a clone and from its .deb (as root, or with sudo)
	bash tests/install/install.sh

.PHONY: test-conda
test-conda: ## set up, build and run a copy of this folder with conda-forge's MPICH (needs micromamba)
	bash tests/install/conda.sh

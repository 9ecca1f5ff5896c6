.PHONY: test-install
test-install: | $(AFTER_SETUP) ## install the last commit from a clone and from its .deb (as root, or with sudo)
	bash tests/install/install.sh

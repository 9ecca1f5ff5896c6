# A program written for release 1.0.0. It sees that release's header alone, and today's library.

RELEASED_CALLER := $(BUILD)/tests/released/caller

$(RELEASED_CALLER).o: PROJECT_CFLAGS := -std=c11 -D_GNU_SOURCE -Wall -Wextra

$(RELEASED_CALLER): $(RELEASED_CALLER).o $(BUILD)/libdrillmc.a
	@$(LINK) $^ $(LIBRARY_LIBS) -o $@

test-python test-programs: $(RELEASED_CALLER)

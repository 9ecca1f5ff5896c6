# Programs written for earlier releases. Each sees its release's header alone, and today's library.

RELEASED_CALLERS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/released/*/caller.c))

$(RELEASED_CALLERS:%=%.o): PROJECT_CFLAGS := -std=c11 -D_GNU_SOURCE -Wall -Wextra

$(RELEASED_CALLERS): %: %.o $(BUILD)/libdrillmc.a
	@$(LINK) $^ $(LIBRARY_LIBS) -o $@

test-python test-programs: $(RELEASED_CALLERS)

.PHONY: mutants
mutants: $(BUILD)/tests/verify/tool_first_failure ## break each sign of each force law; verify must fail
	@$(PYTHON) tests/verify/mutants.py $(BUILD) '$(CC) $(PROJECT_CFLAGS) $(KERNEL_CFLAGS)' '$(LIBRARY_LIBS)'

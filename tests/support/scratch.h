/* A cmocka fixture that runs a test inside a folder of its own, and removes that afterwards. */
#ifndef DMC_TESTS_SCRATCH_H
#define DMC_TESTS_SCRATCH_H

int enter_scratch(void **state);
int leave_scratch(void **state);

#define scratch_test(test) cmocka_unit_test_setup_teardown(test, enter_scratch, leave_scratch)

/* Entries of a folder, or -1 if there is none. */
int count_entries(const char *folder);

#endif

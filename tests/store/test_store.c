#include "store/disk.h"
#include "store/earlier.h"
#include "support/check.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static dmc_error error;

static dmc_store *open_store(bool replace, int64_t mark)
{
    dmc_store *store = NULL;
    assert_int_equal(dmc_store_open(MPI_COMM_WORLD, "a.h5", replace, &store, &error), DMC_OK);
    dmc_store_set_integer(store, "/", "mark", mark);
    return store;
}

static dmc_status close_store(dmc_store *store)
{
    const dmc_status status = dmc_store_commit(store, &error);
    dmc_store_free(store);
    return status;
}

static int64_t mark_on_disk(void)
{
    dmc_earlier *file = dmc_earlier_open("a.h5");
    const int64_t mark = dmc_earlier_integer(file, "/", "mark");
    dmc_earlier_close(file);
    return mark;
}

static void a_file_is_replaced_only_on_request_and_only_at_the_commit(void **state)
{
    (void)state;
    dmc_store *store = open_store(false, 1);
    assert_false(dmc_disk_exists("a.h5"));
    assert_int_equal(close_store(store), DMC_OK);

    assert_int_equal(dmc_store_open(MPI_COMM_WORLD, "a.h5", false, &store, &error), DMC_BAD_INPUT);
    assert_non_null(strstr(error.message, "--force"));
    dmc_store_free(open_store(true, 2));
    assert_int_equal(mark_on_disk(), 1);

    assert_int_equal(close_store(open_store(true, 3)), DMC_OK);
    assert_int_equal(mark_on_disk(), 3);
    assert_int_equal(count_entries("."), 1);
}

static void a_file_that_appears_meanwhile_is_spared(void **state)
{
    (void)state;
    dmc_store *store = open_store(false, 1);
    close(creat("a.h5", 0666));
    assert_int_equal(close_store(store), DMC_FAILED);
    assert_int_equal(mark_on_disk(), -1);
    assert_int_equal(count_entries("."), 1);
}

static void the_first_failure_is_the_one_reported(void **state)
{
    (void)state;
    dmc_store *store = open_store(false, 1);
    dmc_store_array(store, DMC_LABEL("y", "y", "m"), "first_missing", (double[]){1});
    dmc_store_array(store, DMC_LABEL("z", "z", "m"), "second_missing", (double[]){1});
    assert_int_equal(close_store(store), DMC_FAILED);
    assert_non_null(strstr(error.message, "first_missing"));
    assert_int_equal(count_entries("."), 0);
}

static dmc_status write_much(dmc_store *store)
{
    static const float rows[40][1000];
    dmc_store_index_axis(store, "row", "row", 0, 40);
    dmc_store_index_axis(store, "column", "column", 0, 1000);
    for (int i = 0; i < 200; i++) {
        dmc_store_group(store, "/group%d", i);
        dmc_store_scalar(store, DMC_LABEL("x", "x", "m"), i);
    }
    dmc_store_reserve(store, DMC_LABEL("/rows", "rows", "m"), "/row /column");
    DMC_TRY(dmc_store_begin_rows(store, &error));
    dmc_store_rows(store, "/rows", 0, 40, rows[0]);
    DMC_TRY(dmc_store_end_rows(store, &error));
    dmc_store_index_axis(store, "last", "last", 0, 10000);
    return dmc_store_commit(store, &error);
}

/* A limit on the size of a file stands for a disk that fills at that point. */
static void a_disk_that_fills_at_any_point_leaves_the_old_file(void **state)
{
    (void)state;
    assert_int_equal(close_store(open_store(false, 1)), DMC_OK);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    int failures = 0;
    for (rlim_t limit = 200000; mark_on_disk() == 1; limit += 30000) {
        dmc_store *store = open_store(true, 2);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){limit, usual.rlim_max});
        const dmc_status status = write_much(store);
        dmc_store_free(store);
        setrlimit(RLIMIT_FSIZE, &usual);
        failures += status != DMC_OK;
        assert_true(status == DMC_OK || strstr(error.message, "File too large"));
        assert_int_equal(mark_on_disk(), status == DMC_OK ? 2 : 1);
        assert_int_equal(count_entries("."), 1);
    }
    assert_true(failures >= 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_file_is_replaced_only_on_request_and_only_at_the_commit),
        scratch_test(a_file_that_appears_meanwhile_is_spared),
        scratch_test(the_first_failure_is_the_one_reported),
        scratch_test(a_disk_that_fills_at_any_point_leaves_the_old_file),
    };
    MPI_Init(NULL, NULL);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}

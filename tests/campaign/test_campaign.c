/* Campaigns in one process, where a test can count the items that are computed. */
#include "campaign/slabs.h"
#include "commands/commands.h"
#include "engine/list.h"
#include "support/check.h"
#include "support/scratch.h"
#include "well/input.h"

#include <string.h>

enum { ITEMS = 30, IMPOSSIBLE = 17, TIMES = 3 };

static dmc_error error;
static dmc_case *source;
static volatile sig_atomic_t stop;
static int calls[ITEMS], stop_at;

static bool make_input(void *context, int64_t item, dmc_draw draw)
{
    void *input = draw.input;
    (void)context;
    calls[item]++;
    ((dmc_input *)input)->drive.rotation_speed = 1 + (double)item;
    return item != IMPOSSIBLE;
}

static void stop_in_time(void *context, const char *stage, double done, double saved, double total)
{
    (void)context, (void)stage, (void)saved, (void)total;
    stop = stop_at > 0 && done >= stop_at;
}

static dmc_job make_job(void)
{
    return (dmc_job){.comm = MPI_COMM_WORLD,
                     .source = source,
                     .command = "run",
                     .output = "a.h5",
                     .resume = true,
                     .stop = &stop,
                     .progress = stop_in_time};
}

/* Each item's speed is in its own place: the bit starts at the drive's. */
static void assert_own_speeds(void *context, int64_t count, double *values, double *result)
{
    int *column = context;
    const dmc_outputs *outputs = &source->outputs;
    const int speed =
        dmc_output_find(outputs->channels, outputs->channel_count, "bit_angular_velocity");
    assert_true(speed >= 0);
    *result = *column;
    if ((*column)++ != speed * TIMES)
        return;
    for (int item = 0; item < count; item++)
        if (item == IMPOSSIBLE)
            assert_true(isnan(values[item]));
        else
            assert_relative(values[item], 1.0 + item, 1e-6);
}

static void check_histories(dmc_campaign *campaign)
{
    double results[DMC_MAX_CHANNELS * TIMES];
    int columns = 0;
    assert_int_equal(dmc_campaign_samples(campaign)->engine->info.times, TIMES);
    const dmc_reduction reduction = {1, assert_own_speeds, &columns, results};
    assert_int_equal(dmc_slabs_reduce(campaign, 1, &reduction, &error), DMC_OK);
    for (int column = 0; column < source->outputs.channel_count * TIMES; column++)
        assert_true(results[column] == column);
}

static dmc_status attempt(int64_t count, bool channels, int stop_after)
{
    stop = 0;
    stop_at = stop_after;
    const dmc_job job = make_job();
    dmc_archive *archive = NULL;
    dmc_plan plan = {"items", "items", NULL, count, channels, .input = make_input};
    dmc_campaign *campaign = NULL;
    assert_int_equal(dmc_archive_open(&job, "study", &archive, &error), DMC_OK);
    assert_int_equal(dmc_archive_engine(archive, dmc_model_of(source->input),
                                        (dmc_setup){.nominal = source->input}, &plan.engine,
                                        &error),
                     DMC_OK);
    assert_int_equal(dmc_campaign_create(archive, &plan, &campaign, &error), DMC_OK);
    const dmc_status status = dmc_campaign_compute(campaign, count, &error);
    if (status == DMC_OK && channels)
        check_histories(campaign);
    return dmc_archive_close(archive, status, &error);
}

static void load_case(const char *realizations)
{
    dmc_case_free(source);
    const dmc_case_source from = {.schema = &dmc_models_schema,
                                  .path = "test.ini",
                                  .text = "[model]\nelements = 50\n[time]\nduration = 4 ms\n",
                                  .overrides = &realizations,
                                  .override_count = 1};
    assert_int_equal(dmc_case_read(&from, &source, &error), DMC_OK);
    memset(calls, 0, sizeof calls);
}

static void a_stopped_campaign_goes_on_where_it_was(void **state)
{
    (void)state;
    load_case("study.realizations=30");
    assert_int_equal(attempt(ITEMS, true, 9), DMC_STOPPED);
    assert_int_equal(attempt(ITEMS, true, 0), DMC_FAILED);
    assert_non_null(strstr(error.message, "1 of 30 realizations did not finish"));
    int repeated = 0;
    for (int item = 0; item < ITEMS; item++) {
        assert_in_range(calls[item], 1, item < 8 ? 1 : 2);
        repeated += calls[item] - 1;
    }
    assert_in_range(repeated, 0, DMC_MAX_LANES);
}

static void a_finished_campaign_is_extended_from_its_file_alone(void **state)
{
    (void)state;
    load_case("study.realizations=11");
    assert_int_equal(attempt(11, false, 0), DMC_OK);
    assert_int_equal(count_entries("."), 1);
    load_case("study.realizations=16");
    assert_int_equal(attempt(16, false, 0), DMC_OK);
    for (int item = 0; item < 16; item++)
        assert_int_equal(calls[item], item >= 11);
}

static void a_study_is_extended_with_its_histories(void **state)
{
    (void)state;
    stop_at = 0;
    for (int i = 0; i < 2; i++) {
        load_case(i == 0 ? "study.realizations=3" : "study.realizations=12");
        struct dmc_report report = {0};
        dmc_job job = make_job();
        job.report = &report;
        assert_int_equal(dmc_study_run(&job, &error), DMC_OK);
        assert_non_null(strstr(report.tables->title, i == 0 ? "3 real" : "12 real"));
        assert_int_equal(count_entries("."), 1);
        dmc_arena_free(&report.arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_stopped_campaign_goes_on_where_it_was),
        scratch_test(a_finished_campaign_is_extended_from_its_file_alone),
        scratch_test(a_study_is_extended_with_its_histories),
    };
    MPI_Init(NULL, NULL);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    dmc_case_free(source);
    MPI_Finalize();
    return failed;
}

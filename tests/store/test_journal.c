#include "store/disk.h"
#include "store/saved.h"
#include "support/check.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define JOURNAL "work/study-0000002a-3.journal"
#define CASE "[study]\nseed = 1\n"

#define FIELDS "scalars a b\nchannels x y\ntimes 3\n"

enum { RECORDS = 3, VALUES = 6, HEADER = 64, FRONT = 4096, RECORD = 32 + 4 * VALUES };

typedef union whole_packet {
    dmc_packet packet;
    struct {
        uint32_t checksum, ending;
        int64_t item;
        double scalars[2];
        float values[VALUES];
    };
} whole_packet;

static const dmc_case source = {.text = CASE, .defaults = " study.seed "};
static const dmc_journal_id id = {42, 3};
static dmc_error error;

static dmc_journals write_work(void)
{
    dmc_journals set = {"work", "study", .study = dmc_saved_study("study", &source),
                        .provenance = "beam-1 avx2 0"};
    assert_true(dmc_layout_read(FIELDS, &set.layout));
    assert_int_equal(dmc_saved_begin("work", "study", &source, &error), DMC_OK);
    dmc_journal_writer writer = {.next.journal = id};
    for (int i = 0; i < RECORDS; i++) {
        whole_packet each = {
            .item = 10 + i, .scalars = {0.5 * i}, .values = {1, 2, 3, 4, 5, (float)i}};
        each.packet.checksum = dmc_packet_checksum(&set.layout, &each.packet);
        assert_int_equal(dmc_journal_append(&set, &writer, &each.packet, &error), DMC_OK);
    }
    dmc_journal_close(&writer);
    return set;
}

/* Bit i is set if packet i reads back. */
static unsigned sound_packets(const dmc_journals *set)
{
    dmc_journal_reader reader = {.set = set};
    unsigned sound = 0;
    for (uint32_t slot = 0; slot < dmc_journal_slots(&reader, id); slot++) {
        whole_packet got;
        if (dmc_journal_read(&reader, (dmc_place){id, slot}, &got.packet)) {
            assert_int_equal(got.packet.item, 10 + slot);
            assert_true(got.scalars[0] == 0.5 * slot && got.values[5] == (float)slot);
            sound |= 1U << slot;
        }
    }
    dmc_journal_reader_close(&reader);
    return sound;
}

static bool flip(const char *path, int offset)
{
    const int file = open(path, O_RDWR);
    char byte = 0;
    const bool inside = dmc_disk_read(file, offset, 1, &byte);
    byte ^= 1;
    assert_true(!inside || dmc_disk_write(file, offset, 1, &byte));
    close(file);
    return inside;
}

static void fields_are_found_by_name_in_another_layout(void **state)
{
    (void)state;
    dmc_journals set = write_work();
    assert_true(dmc_layout_read("scalars c a\nchannels y z\ntimes 3\n", &set.layout));
    const dmc_journals written = dmc_journal_as_written(&set, id, DMC_SAVED_FORMAT);
    char fields[DMC_FIELDS_SIZE];
    dmc_layout_write(&written.layout, fields);
    assert_string_equal(fields, FIELDS);

    dmc_journal_reader reader = {.set = &written};
    whole_packet old, now;
    assert_true(dmc_journal_read(&reader, (dmc_place){id, 1}, &old.packet));
    dmc_journal_reader_close(&reader);
    dmc_packet_convert(&written.layout, &old.packet, &set.layout, &now.packet);
    assert_true(now.item == 11 && isnan(now.scalars[0]) && now.scalars[1] == 0.5);
    assert_memory_equal(now.values, ((float[]){4, 5, 1}), 3 * sizeof(float));
    assert_true(isnan(now.values[3]) && isnan(now.values[5]));
    assert_int_equal(now.checksum, dmc_packet_checksum(&set.layout, &now.packet));
}

static void the_checksum_is_crc32(void **state)
{
    (void)state;
    assert_int_equal(dmc_checksum(0, "123456789", 9), 0xcbf43926); /* its standard check value */
}

static void any_flipped_byte_costs_only_its_own_packet(void **state)
{
    (void)state;
    const dmc_journals set = write_work();
    int offset = 0;
    for (; flip(JOURNAL, offset); offset++) {
        dmc_journal_header header;
        assert_int_equal(dmc_journal_read_header(JOURNAL, &header), offset >= HEADER);
        assert_int_equal(sound_packets(&set),
                         offset < FRONT ? 7 : 7 & ~(1U << (offset - FRONT) / RECORD));
        flip(JOURNAL, offset);
    }
    assert_int_equal(offset, FRONT + RECORDS * RECORD);
}

static void any_cut_keeps_the_whole_packets_before_it(void **state)
{
    (void)state;
    const dmc_journals set = write_work();
    for (int size = FRONT + RECORDS * RECORD; size >= 0; size--) {
        assert_int_equal(truncate(JOURNAL, size), 0);
        const int whole = size < FRONT ? 0 : (size - FRONT) / RECORD;
        assert_int_equal(sound_packets(&set), (1U << whole) - 1);
    }
}

static void packets_of_another_study_or_campaign_do_not_pass(void **state)
{
    (void)state;
    dmc_journals set = write_work();
    const uint32_t own = set.study;
    set.study = dmc_saved_study(
        "study", &(dmc_case){.text = "[study]\nseed = 2\n", .defaults = source.defaults});
    assert_int_equal(sound_packets(&set), 0);

    set.study = own;
    set.name = "other";
    assert_int_equal(rename(JOURNAL, "work/other-0000002a-3.journal"), 0);
    assert_int_equal(sound_packets(&set), 0);
}

/* Their size and their own checksums would let them pass, with each value under the wrong name. */
static void packets_of_other_fields_or_another_revision_do_not_pass(void **state)
{
    (void)state;
    const dmc_journals own = write_work();
    dmc_journals set = own;
    assert_true(dmc_layout_read("scalars b a\nchannels x y\ntimes 3\n", &set.layout));
    assert_int_equal(sound_packets(&set), 0);

    set = own;
    snprintf(set.provenance, sizeof set.provenance, "beam-2 avx2 0");
    assert_int_equal(sound_packets(&set), 0);
    snprintf(set.provenance, sizeof set.provenance, "beam-1 generic 1");
    assert_int_equal(sound_packets(&set), 7);
}

static void a_scan_notices_any_flipped_byte_of_the_manifest(void **state)
{
    (void)state;
    const dmc_journals set = write_work();
    dmc_arena arena = {0};
    dmc_saved saved;
    for (int offset = 0; flip("work/case.ini", offset); offset++) {
        assert_int_equal(dmc_saved_scan("work", &arena, &saved, &error), DMC_OK);
        assert_true(saved.exists && !saved.source.text && saved.format == DMC_SAVED_FORMAT);
        flip("work/case.ini", offset);
    }
    assert_int_equal(dmc_saved_scan("work", &arena, &saved, &error), DMC_OK);
    assert_string_equal(saved.source.text, CASE);
    assert_string_equal(saved.source.defaults, source.defaults);
    assert_string_equal(saved.kind, "study");
    assert_int_equal(saved.study, set.study);
    assert_string_equal(saved.journals->header.provenance, "beam-1 avx2 0");
    assert_true(saved.journals->id.attempt == 42 && saved.journals->id.rank == 3);
    assert_null(saved.journals->next);
    dmc_arena_free(&arena);
}

static void removal_spares_what_is_not_ours(void **state)
{
    (void)state;
    write_work();
    assert_int_equal(dmc_saved_set_forced("work", true, &error), DMC_OK);
    close(creat("work/my-own-1.journal", 0666));
    assert_int_equal(dmc_saved_remove("work", &error), DMC_OK);
    assert_int_equal(count_entries("work"), 1);

    assert_int_equal(unlink("work/my-own-1.journal"), 0);
    assert_int_equal(dmc_saved_remove("work", &error), DMC_OK);
    assert_int_equal(count_entries("work"), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checksum_is_crc32),
        scratch_test(any_flipped_byte_costs_only_its_own_packet),
        scratch_test(fields_are_found_by_name_in_another_layout),
        scratch_test(any_cut_keeps_the_whole_packets_before_it),
        scratch_test(packets_of_another_study_or_campaign_do_not_pass),
        scratch_test(packets_of_other_fields_or_another_revision_do_not_pass),
        scratch_test(a_scan_notices_any_flipped_byte_of_the_manifest),
        scratch_test(removal_spares_what_is_not_ours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

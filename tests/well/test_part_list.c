#include "base/text.h"
#include "support/check.h"
#include "well/part_list.h"

#include <string.h>

#define HEADER "name,length (ft),OD (in),ID (in)"
#define PIPE "pipe 279 5 3"
#define COLLAR "collar 155 6.5 2.8125"
#define STRING PIPE "|" COLLAR

static dmc_arena arena;

/* Each part as its name and values in ft, in and lb/ft, with a bar between parts. */
static const char *describe(const dmc_bound *table, const dmc_part_list *list)
{
    static const char *const units[DMC_PART_NAME] = {"ft", "in", "in",   [DMC_PART_BLADE_OD] = "in",
                                                     "in", "ft", "lb/ft"};
    dmc_text text = {.arena = &arena};
    for (const dmc_listed_part *part = list->parts; part < list->parts + list->count; part++) {
        dmc_text_add(&text, "%s%s", text.size ? "|" : "", part->name);
        for (int i = 0; i < DMC_PART_NAME; i++) {
            const dmc_measure *measure = table->roles[i].measure;
            dmc_quantity given;
            dmc_error error;
            if (!part->values[i].text)
                continue;
            if (dmc_quantity_read(part->values[i].text, measure, part->values[i].notation, &given,
                                  &error) != DMC_OK)
                fail_msg("%s: %s", part->values[i].text, error.message);
            dmc_text_add(&text, " %.5g", given.value / dmc_unit_scale(units[i], measure->si));
        }
    }
    return dmc_text_string(&text);
}

/* The string and all that is said about it. */
static void check(const char *text, const char *string, const char *message)
{
    dmc_part_list list = {0};
    dmc_error error;
    dmc_text said = {.arena = &arena};
    dmc_bound table = dmc_part_table(&arena, &error);
    const bool read = dmc_bind(&table, "t.csv", text) == DMC_OK &&
                      dmc_part_list_read(&table, 0.216, &list) == DMC_OK;
    if (!read)
        dmc_text_list(&said, error.message);
    for (int i = 0; read && i < table.warning_count; i++)
        dmc_text_list(&said, table.warnings[i]);
    const char *got = read ? describe(&table, &list) : "refused";
    if (strcmp(got, string) != 0 ||
        (message ? !strstr(dmc_text_string(&said), message) : said.size > 0))
        fail_msg("%s\ngave %s\nand said: %s", text, got, dmc_text_string(&said));
}

static void ways_of_writing_give_the_same_string(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "name,length,OD,ID\npipe,279' 0\",5\",3\"\ncollar,155' 0\",6.5\",2.8125\"\n",
        HEADER "\npipe,279,5,3\ncollar,155,6.1/2,2.13/16\n",
        "Item,Length (ft),Outside diameter (in),Inside diameter "
        "(in)\npipe,279,5,3\ncollar,155,6.5,2.8125\n",
        HEADER ",blade OD (in)\npipe,279,5,3,N/A\ncollar,155,6.5,2.8125,--\n",
        HEADER "\npipe;,279,5,3\ncollar;,155,6.5,2.8125\n",
        "name,length,OD,ID\nunits,ft,in,in\npipe,279,5,3\ncollar,155,6.5,2.8125\n",
        "name  length (ft)  OD (in)  ID (in)\npipe 279 5 3\ncollar 155 6.5 2.8125\n",
        HEADER ",No. of joints\npipe,279,5,3,9\ncollar,155,6.5,2.8125,5\n",
        "name,qty,joint length (ft),OD (in),ID (in)\npipe,9,31,5,3\ncollar,5,31,6.5,2.8125\n",
        "name,jts,length,cum. length (ft),OD (in),ID "
        "(in)\npipe,9,31,434,5,3\ncollar,5,31,155,6.5,2.8125\n",
        HEADER ",jts,total length (ft)\npipe,31,5,3,9,279\ncollar,31,6.5,2.8125,5,155\n",
        "name,cumulative length (ft),OD (in),ID (in)\npipe,279,5,3\ncollar,434,6.5,2.8125\n",
    };
    for (int i = 0; i < DMC_COUNT(texts); i++)
        check(texts[i], STRING, NULL);
}

static void the_string_runs_from_the_top_to_the_bit(void **state)
{
    (void)state;
    check(HEADER "\nPDC bit,1,6.5,2\ncollar,155,6.5,2.8125\npipe,279,5,3\n",
          STRING "|pdc_bit 1 6.5 2", "starts at the bit");
    check(HEADER "\nbit,,8.5,\ncollar,155,6.5,2.8125\npipe,279,5,3\n", STRING, "has no length");
    check(HEADER "\nmotor,30,6.5,2\npipe,279,5,3\n", PIPE "|motor 30 6.5 2", "starts at the bit");
    check(HEADER "\nOrbit 675,14,6.5,2\nB,93,5,3\nC,9000,5,4.276\n",
          "c 9000 5 4.276|b 93 5 3|orbit_675 14 6.5 2", "starts at the bit");
    check(HEADER "\nMWD,30,6.5,2\npipe,279,5,3\n", PIPE "|mwd 30 6.5 2", "starts at the bit");
    check(HEADER "\ncollar,155,6.5,2.8125\npipe,279,5,3\n", COLLAR "|" PIPE, "reverse it");
    check(HEADER "\ncollar,155,6.5,2.8125\npipe,279,5,3\nbit sub,4,6,2\n",
          COLLAR "|" PIPE "|bit_sub 4 6 2", NULL);
    check(HEADER "\ncollar,155,6.5,2.8125\nbit,1,8.5,2\n", COLLAR "|bit 1 6.5 2.8125",
          "line 3 keeps its length");
    check(HEADER "\ncollar,155,6.5,2.8125\nbit,1,8,2\n", COLLAR "|bit 1 8 2", NULL);
}

static void rows_that_are_no_parts_are_named(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"\nPrepared by J. Smith\n", "line 5 on is left out as a footer"},
        {"Total BHA,434,,\n", "totals and means, as on line 4"},
        {"String,434,,\n", "headings or totals: 4"},
        {"\nMud weight,9.6\nWOB,30\n", "headings or totals: 5, 6"},
        {"# sub,4,6,2\n", "line 4 starts with \"# \""},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++)
        check(dmc_text_format(&arena, HEADER "\npipe,279,5,3\ncollar,155,6.5,2.8125\n%s",
                              cases[i][0]),
              STRING, cases[i][1]);
    check(HEADER "\n# 1 pipe,279,5,3\nMaximum torque sub,4,6,2\n",
          "1_" PIPE "|maximum_torque_sub 4 6 2", NULL);
}

static void doubtful_lengths_are_named(void **state)
{
    (void)state;
    check(HEADER ",joints\npipe,31,5,3,9\ncollar,31,6.5,2.8125,5\n", STRING, "multiplied");
    check(HEADER ",joints\npipe,93,5,3,30\n", "pipe 93 5 3", "all its 30 joints");
    check(HEADER ",joints\npipe,31,5,3,0\n", "refused", "t.csv:2: joints = 0");
    check(HEADER ",cum (ft)\npipe,279,5,3,279\ncollar,155,6.5,2.8125,400\n", STRING, "grows by");
    check(HEADER "\npipe,to surface,5,3\n", "refused", "well.bit_depth");
    check("name,length,OD (in),ID (in)\npipe,30.48,5,3\n", "pipe 100 5 3", "taken as metres");
    check("name;length (ft);OD (in);ID (in)\npipe;1.200;5;3\n", "refused",
          "t.csv:2: length = 1.200");
    check("name;length (ft);OD (in);ID (in)\npipe;1.200;5,5;3\n", "pipe 1200 5.5 3", NULL);
    check("name;length (ft);OD (in);ID (in)\nsub;1.200;5;3\n", "sub 1.2 5 3", "decimal point");
    check("name;length (ft);OD (in);ID (in)\nsub;1.200;5;2.125\n", "sub 1.2 5 2.125", NULL);
}

static void weights_and_upsets_are_read(void **state)
{
    (void)state;
    check(HEADER ",weight (lb),weight (ppf)\npipe,279,5,3,1,50\n", PIPE " 50",
          "not used: weight (lb)");
    check(HEADER ",joints,weight (lbf)\npipe,279,5,3,9,13950\n", PIPE " 50", NULL);
    check(HEADER ",joints,weight (lb)\npipe,279,5,3,9,1550\n", PIPE " 50", NULL);
    check(HEADER ",weight\npipe,279,5,3,50\n", PIPE, "no unit");
    check(HEADER ",weight (lb/ft)\npipe,279,5,3,500\n", PIPE " 500", "12 times");
    check(HEADER ",TJ OD (in)\npipe,279,5,3,6.5\n", PIPE " 6.5 31", NULL);
    check(HEADER ",joints,max OD (in)\npipe,270,5,3,9,6.5\nstab,5,6,2,1,8\nmotor,30,6,2,1,7\n",
          "pipe 270 5 3 6.5 30|stab 5 6 2 8|motor 30 6 2", NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ways_of_writing_give_the_same_string),
        cmocka_unit_test(the_string_runs_from_the_top_to_the_bit),
        cmocka_unit_test(rows_that_are_no_parts_are_named),
        cmocka_unit_test(doubtful_lengths_are_named),
        cmocka_unit_test(weights_and_upsets_are_read),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    dmc_arena_free(&arena);
    return failures;
}

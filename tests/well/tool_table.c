/* Prints tables as they are read, in SI: tool_table survey|parts|rig FILE...
 * Each file gets a line for each column, its warnings or its error, and then an empty line. */
#include "support/rig_file.h"
#include "well/keys.h"
#include "well/path.h"

#include <stdio.h>

static void print_column(const char *name, const void *first, size_t stride, int count)
{
    printf("%s:", name);
    for (int i = 0; i < count; i++)
        printf(" %.10g", *(const double *)((const char *)first + i * stride));
    printf("\n");
}

static void print_well(const dmc_input *input)
{
    const dmc_path *path = input->well.survey.table;
    if (path) {
        const dmc_path_point *at = path->stations;
        print_column("depth", &at->depth, sizeof *at, path->station_count);
        print_column("inclination", &at->inclination, sizeof *at, path->station_count);
        print_column("azimuth", &at->azimuth, sizeof *at, path->station_count);
        print_column("tvd", &at->tvd, sizeof *at, path->station_count);
    }
    for (const dmc_key *key = dmc_part_keys; key->name && !path; key++)
        if (key->type == &dmc_real_type)
            print_column(key->name, (const char *)input->parts + key->offset, sizeof(dmc_part),
                         input->part_count);
}

static void print_file(const char *kind, const char *path)
{
    dmc_arena arena = {0};
    dmc_error error;
    rig_file file = {0};
    const bool survey = strcmp(kind, "survey") == 0, rig = strcmp(kind, "rig") == 0;
    const char *setting =
        dmc_text_format(&arena, "%s=%s", survey ? "well.survey" : "string.tally", path);
    const dmc_case_source source = {
        &dmc_models_schema, "a.ini",
        survey ? "[well]\nbit_depth = 100 m\n"
               : "[model]\nbeam_length = none\n[well]\ndiameter = 8.5 in\n",
        .overrides = &setting, .override_count = 1};
    const dmc_status status = rig ? read_rig_file(path, NULL, NULL, &file, &error)
                                  : dmc_case_read(&source, &file.loaded, &error);
    if (status != DMC_OK)
        printf("error: %s\n", error.message);
    for (int i = 0; status == DMC_OK && i < file.loaded->warning_count; i++)
        printf("warning: %s\n", file.loaded->warnings[i]);
    for (int c = 0; status == DMC_OK && c < DMC_RIG_COLUMNS; c++)
        if (file.values[c])
            print_column(dmc_rig_columns[c].name, file.values[c], sizeof(double), file.rows);
    if (status == DMC_OK && !rig)
        print_well(file.loaded->input);
    printf("\n");
    dmc_case_free(file.loaded);
    dmc_arena_free(&arena);
}

int main(int count, char **words)
{
    for (int i = 2; i < count; i++)
        print_file(words[1], words[i]);
    return count < 3;
}

/* Reads every column of numbers that a rig's table has, as a command that follows a log would. */
#ifndef DMC_TESTS_RIG_FILE_H
#define DMC_TESTS_RIG_FILE_H

#include "engine/list.h"
#include "well/rig_table.h"

typedef struct rig_file {
    dmc_case *loaded; /* has the warnings and the values; the caller's to free */
    int rows;
    double *values[DMC_RIG_COLUMNS]; /* or NULL */
} rig_file;

static inline dmc_status read_rig_columns(dmc_loader *loader, const char *path, rig_file *file)
{
    dmc_rig_table table;
    DMC_TRY(dmc_entry_add(loader, (dmc_entry){"calibrate.record", path, .where = "--set"}));
    DMC_TRY(dmc_rig_open(loader, "calibrate.record", &table));
    file->rows = table.file.csv.row_count;
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        if (dmc_rig_columns[c].measure && dmc_rig_has(&table, c))
            DMC_TRY(dmc_rig_read(&table, c, loader->arena, &file->values[c]));
    dmc_loader_close_table(loader, table.entry, &table.file);
    return DMC_OK;
}

/* `read` and `context` are as in dmc_case_source. */
static inline dmc_status read_rig_file(const char *path, dmc_file_reader *read, void *context,
                                       rig_file *file, dmc_error *error)
{
    const dmc_case_source source = {&dmc_models_schema, "a.ini", "\n", .read = read,
                                    .context = context};
    *file = (rig_file){0};
    DMC_TRY(dmc_case_read(&source, &file->loaded, error));
    dmc_loader loader = {&source, file->loaded, &file->loaded->arena, .error = error};
    const dmc_status status = read_rig_columns(&loader, path, file);
    dmc_arena_free(&loader.scratch);
    return status;
}

#endif

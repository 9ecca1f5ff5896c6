/* libFuzzer target for a rig's tables. What is accepted is a gap, or within its column's range. */
#include "support/rig_file.h"

#include <math.h>
#include <stdlib.h>

static dmc_status copy_bytes(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    (void)path, (void)error;
    const dmc_file *table = context;
    *file = (dmc_file){malloc(table->size + 1), table->size};
    memcpy(file->bytes, table->bytes, table->size);
    return DMC_OK;
}

int LLVMFuzzerTestOneInput(const char *data, size_t size)
{
    dmc_file bytes = {(char *)data, size};
    dmc_error error;
    rig_file file;
    const bool read = read_rig_file("a.csv", copy_bytes, &bytes, &file, &error) == DMC_OK;
    for (int c = DMC_RIG_TIME + 1; read && c < DMC_RIG_COLUMNS; c++)
        for (int i = 0; file.values[c] && i < file.rows; i++)
            if (file.values[c][i] < dmc_rig_columns[c].range[0] ||
                file.values[c][i] > dmc_rig_columns[c].range[1])
                abort();
    dmc_case_free(file.loaded);
    return 0;
}

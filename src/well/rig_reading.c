#include "well/rig_reading.h"

dmc_status dmc_rig_numbers(dmc_rig_reading *in, int column, double **values)
{
    DMC_TRY(dmc_rig_read(&in->table, column, in->loader->arena, values));
    in->checksum =
        dmc_checksum(in->checksum, *values, (size_t)in->table.file.csv.row_count * sizeof **values);
    return DMC_OK;
}

/* Of cells that a spreadsheet has merged, only the first has the word. */
const char *dmc_rig_word(dmc_rig_reading *in, int row, int column)
{
    const dmc_bound *file = &in->table.file;
    while (row > 0 && !*dmc_bound_cell(file, &file->csv.rows[row], column))
        row--;
    char *word = dmc_plain_name(file->arena, dmc_bound_cell(file, &file->csv.rows[row], column));
    size_t size = strlen(word);
    while (size > 0 && word[size - 1] == '.')
        word[--size] = '\0';
    in->checksum = dmc_checksum(in->checksum, word, size);
    return word;
}

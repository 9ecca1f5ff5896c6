/* libFuzzer target for the case reader. What follows a form feed stands for every CSV file.
 * Whatever is accepted must be recorded as text that loads to the same bits. */
#include "case/differences.h"
#include "engine/list.h"
#include "support/same_input.h"

#include <stdlib.h>
#include <string.h>

static dmc_status read_table(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    (void)path, (void)error;
    const dmc_file *table = context;
    *file = (dmc_file){malloc(table->size + 1), table->size};
    memcpy(file->bytes, table->bytes, table->size);
    return DMC_OK;
}

static void check_record(const dmc_case *loaded, dmc_case_source source)
{
    dmc_case *again;
    dmc_error error;
    source.text = loaded->text;
    source.text_size = 0;
    if (dmc_case_read(&source, &again, &error) != DMC_OK ||
        strcmp(again->text, loaded->text) != 0 || !same_input(again, loaded))
        abort();
    dmc_case_free(again);
}

int LLVMFuzzerTestOneInput(const char *data, size_t size)
{
    const char *feed = memchr(data, '\f', size);
    const size_t head = feed ? (size_t)(feed - data) : size;
    if (head == 0)
        return 0;
    dmc_file table = {(char *)data + head + (feed != NULL), size - head - (feed != NULL)};
    const dmc_case_source source = {.schema = &dmc_models_schema,
                                    .path = "/a.ini",
                                    .text = data,
                                    .text_size = head,
                                    .read = read_table,
                                    .context = &table};
    dmc_case *loaded;
    dmc_error error;
    if (dmc_case_read(&source, &loaded, &error) != DMC_OK)
        return 0;
    check_record(loaded, source);
    char list[100], *raw = strndup(data, size);
    dmc_case_differences(raw, loaded, 0, list, sizeof list);
    dmc_arena arena = {0};
    dmc_case *amended;
    dmc_case_amend(
        loaded,
        dmc_case_former_defaults((dmc_stored_case){raw, loaded->defaults}, loaded, 0, &arena),
        &amended, &error);
    dmc_case_free(amended);
    dmc_arena_free(&arena);
    free(raw);
    dmc_case_free(loaded);
    return 0;
}

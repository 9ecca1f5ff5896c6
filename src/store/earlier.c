#include "store/earlier.h"

#include "store/handle.h"

#include <stdlib.h>
#include <string.h>

struct dmc_earlier {
    hid_t file;
    const dmc_layout *layout;
    hid_t endings, checksums, scalars[DMC_MAX_SCALARS], channels[DMC_MAX_CHANNELS];
};

void dmc_earlier_write(dmc_store *store, const dmc_journals *set, const char *provenance,
                       const dmc_columns *columns)
{
    char fields[DMC_FIELDS_SIZE];
    dmc_layout_write(&set->layout, fields);
    dmc_store_group(store, "/saved/%s", set->name);
    dmc_store_set_text(store, ".", "fields", fields);
    dmc_store_set_text(store, ".", "maker", provenance);
    dmc_store_index_axis(store, "item", "index of the item", 0, columns->count);
    dmc_store_integers(store, DMC_LABEL("status", "how the item ended", "1"), "item",
                       columns->endings);
    dmc_store_integers(store, DMC_LABEL("checksum", "CRC-32 of the item's packet", "1"), "item",
                       (const int *)columns->checksums);
    for (int s = 0; s < set->layout.scalars; s++)
        dmc_store_array(store, &columns->labels[s], "item", columns->scalars[s]);
}

dmc_earlier *dmc_earlier_open(const char *path)
{
    dmc_earlier *earlier = dmc_seal_texts_broken(path) ? NULL : calloc(1, sizeof *earlier);
    if (!earlier)
        return NULL;
    const hid_t access = dmc_store_access();
    H5Pset_fclose_degree(access, H5F_CLOSE_STRONG); /* its datasets close with it */
    earlier->file = H5Fopen(path, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    if (earlier->file >= 0)
        return earlier;
    free(earlier);
    return NULL;
}

void dmc_earlier_close(dmc_earlier *earlier)
{
    if (earlier)
        H5Fclose(earlier->file);
    free(earlier);
}

static int64_t size_of(hid_t space)
{
    const int64_t size = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    return size;
}

static bool read_attribute(dmc_earlier *earlier, const char *object, const char *name, hid_t type,
                           void *value)
{
    const hid_t attribute = H5Aopen_by_name(earlier->file, object, name, H5P_DEFAULT, H5P_DEFAULT);
    if (attribute < 0)
        return false;
    const bool read = size_of(H5Aget_space(attribute)) == 1 && H5Aread(attribute, type, value) >= 0;
    H5Aclose(attribute);
    return read;
}

const char *dmc_earlier_text(dmc_earlier *earlier, const char *object, const char *name,
                             dmc_arena *arena)
{
    if (!earlier)
        return NULL;
    const hid_t type = dmc_store_text_type();
    char *text = NULL, *kept = NULL;
    if (read_attribute(earlier, object, name, type, &text) && text) {
        kept = DMC_NEW(arena, char, strlen(text) + 1);
        if (kept)
            memcpy(kept, text, strlen(text) + 1);
        H5free_memory(text);
    }
    H5Tclose(type);
    return kept;
}

int64_t dmc_earlier_integer(dmc_earlier *earlier, const char *object, const char *name)
{
    int64_t value;
    return earlier && read_attribute(earlier, object, name, H5T_NATIVE_INT64, &value) ? value : -1;
}

static hid_t open_in(const dmc_earlier *earlier, const char *group, const char *name)
{
    char path[DMC_PATH_SIZE];
    dmc_disk_path(path, "%s/%s", group, name);
    return H5Dopen2(earlier->file, path, H5P_DEFAULT);
}

static bool read_layout(dmc_earlier *earlier, const char *group, int64_t times, dmc_layout *layout)
{
    dmc_arena arena = {0};
    const char *fields = dmc_earlier_text(earlier, group, "fields", &arena);
    *layout = dmc_layout_of_format_1(times);
    const bool usable = !fields || (dmc_layout_read(fields, layout) && layout->times == times);
    dmc_arena_free(&arena);
    return usable;
}

int64_t dmc_earlier_select(dmc_earlier *earlier, const dmc_journals *set, dmc_layout *stored)
{
    if (!earlier)
        return 0;
    char group[DMC_PATH_SIZE];
    dmc_disk_path(group, "/saved/%s", set->name);
    if (!read_layout(earlier, group, set->layout.times, stored))
        return 0;
    earlier->layout = stored;
    earlier->endings = open_in(earlier, group, "status");
    earlier->checksums = open_in(earlier, group, "checksum");
    for (int s = 0; s < stored->scalars; s++)
        earlier->scalars[s] = open_in(earlier, group, stored->names[s]);
    for (int c = 0; c < stored->channels; c++)
        earlier->channels[c] = open_in(earlier, "/histories", stored->names[stored->scalars + c]);
    if (earlier->endings < 0 || (stored->channels > 0 && earlier->channels[0] < 0))
        return 0;
    const int64_t count = size_of(H5Dget_space(earlier->endings));
    return count > 0 ? count : 0;
}

/* The first `width` values of a row, whatever the shape in the file turns out to be. */
static bool read_row(hid_t dataset, int64_t row, int64_t width, hid_t type, void *values)
{
    const hid_t in_file = H5Dget_space(dataset);
    if (in_file < 0)
        return false;
    const hsize_t start[H5S_MAX_RANK] = {(hsize_t)row}, shape[H5S_MAX_RANK] = {1, (hsize_t)width};
    const hid_t in_memory = H5Screate_simple(2, shape, NULL);
    const bool read = H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, shape, NULL) >= 0 &&
                      H5Dread(dataset, type, in_memory, in_file, H5P_DEFAULT, values) >= 0;
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return read;
}

bool dmc_earlier_read(dmc_earlier *earlier, int64_t item, dmc_packet *packet)
{
    const dmc_layout *layout = earlier->layout;
    packet->item = item;
    if (!read_row(earlier->endings, item, 1, H5T_NATIVE_INT32, &packet->ending))
        return false;
    if (packet->ending == DMC_NOT_RUN)
        return true;
    bool read = read_row(earlier->checksums, item, 1, H5T_NATIVE_INT32, &packet->checksum);
    for (int s = 0; read && s < layout->scalars; s++)
        read = read_row(earlier->scalars[s], item, 1, H5T_NATIVE_DOUBLE, &packet->scalars[s]);
    const int64_t times = layout->times;
    for (int c = 0; read && c < layout->channels; c++)
        read = read_row(earlier->channels[c], item, times, H5T_NATIVE_FLOAT,
                        dmc_packet_values(layout, packet) + c * times);
    return read && packet->ending < DMC_ENDINGS &&
           packet->checksum == dmc_packet_checksum(layout, packet);
}

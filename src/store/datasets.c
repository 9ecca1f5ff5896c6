/* Groups, datasets and attributes, laid out as netCDF-4 readers expect them. */
#include "base/text.h"
#include "store/handle.h"

#include <errno.h>
#include <hdf5_hl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_AXES = 4, NAME_SIZE = 256 };

typedef struct layout {
    int rank;
    hsize_t shape[MOST_AXES];
    hid_t axes[MOST_AXES]; /* open, or 0 for a dataset that is an axis itself */
} layout;

static bool ready(dmc_store *store, int64_t bytes)
{
    const bool able = dmc_store_active(store) && dmc_store_make_room(store, bytes, false);
    errno = 0;
    return able;
}

void dmc_store_group(dmc_store *store, const char *format, ...)
{
    if (!ready(store, 0))
        return;
    char path[NAME_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);

    hid_t group = H5Gopen2(store->file, path, H5P_DEFAULT);
    if (group < 0) {
        const hid_t with_parents = H5Pcreate(H5P_LINK_CREATE);
        H5Pset_create_intermediate_group(with_parents, 1);
        group = H5Gcreate2(store->file, path, with_parents, H5P_DEFAULT, H5P_DEFAULT);
        H5Pclose(with_parents);
    }
    if (dmc_store_check(store, group, path) >= 0) {
        H5Gclose(store->group);
        store->group = group;
    }
}

hid_t dmc_store_text_type(void)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, H5T_VARIABLE);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

/* A negative `count` makes a single value. */
static void set_attribute(dmc_store *store, const char *object, const char *name, hid_t type,
                          int count, const void *values)
{
    if (H5Aexists_by_name(store->group, object, name, H5P_DEFAULT) > 0)
        H5Adelete_by_name(store->group, object, name, H5P_DEFAULT);
    const hid_t space =
        count < 0 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &(hsize_t){(hsize_t)count}, NULL);
    const hid_t attribute = H5Acreate_by_name(store->group, object, name, type, space, H5P_DEFAULT,
                                              H5P_DEFAULT, H5P_DEFAULT);
    if (dmc_store_check(store, attribute, name) >= 0) {
        dmc_store_check(store, H5Awrite(attribute, type, values), name);
        H5Aclose(attribute);
    }
    H5Sclose(space);
}

void dmc_store_set_text(dmc_store *store, const char *object, const char *name, const char *text)
{
    if (!dmc_store_active(store) || !ready(store, (int64_t)strlen(text)))
        return;
    const hid_t type = dmc_store_text_type();
    set_attribute(store, object, name, type, -1, &text);
    H5Tclose(type);
}

void dmc_store_set_number(dmc_store *store, const char *object, const char *name, double value)
{
    if (ready(store, 0))
        set_attribute(store, object, name, H5T_NATIVE_DOUBLE, -1, &value);
}

void dmc_store_set_integer(dmc_store *store, const char *object, const char *name, int64_t value)
{
    if (ready(store, 0))
        set_attribute(store, object, name, H5T_NATIVE_INT64, -1, &value);
}

void dmc_store_set_integers(dmc_store *store, const char *object, const char *name, int count,
                            const int64_t *values)
{
    if (ready(store, count * (int64_t)sizeof *values))
        set_attribute(store, object, name, H5T_NATIVE_INT64, count, values);
}

static void describe(dmc_store *store, const dmc_output *label)
{
    dmc_store_set_text(store, label->name, "units", label->units);
    dmc_store_set_text(store, label->name, "long_name", label->long_name);
    if (label->shown_units) {
        dmc_store_set_text(store, label->name, "shown_units", label->shown_units);
        dmc_store_set_number(store, label->name, "shown_scale", label->shown_scale);
    }
}

static void tie_to_axes(dmc_store *store, hid_t dataset, const char *name, const layout *form)
{
    const char *slash = strrchr(name, '/');
    for (int i = 0; i < form->rank; i++)
        dmc_store_check(store,
                        form->axes[i] ? H5DSattach_scale(dataset, form->axes[i], (unsigned)i)
                                      : H5DSset_scale(dataset, slash ? slash + 1 : name),
                        name);
}

/* NULL `values` leaves the space allotted and unwritten. */
static void create(dmc_store *store, const dmc_output *label, const layout *form, hid_t type,
                   const void *values)
{
    int64_t bytes = (int64_t)H5Tget_size(type);
    for (int i = 0; i < form->rank; i++)
        bytes *= (int64_t)form->shape[i];
    if (!ready(store, 0) || !dmc_store_make_room(store, bytes, !values))
        return;
    const hid_t space = H5Screate_simple(form->rank, form->shape, NULL);
    const hid_t options = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_obj_track_times(options, false);
    if (!values) {
        H5Pset_alloc_time(options, H5D_ALLOC_TIME_EARLY);
        H5Pset_fill_time(options, H5D_FILL_TIME_NEVER);
    }
    const hid_t dataset =
        H5Dcreate2(store->group, label->name, type, space, H5P_DEFAULT, options, H5P_DEFAULT);
    if (dmc_store_check(store, dataset, label->name) >= 0) {
        if (values && bytes > 0)
            dmc_store_check(store, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values),
                            label->name);
        tie_to_axes(store, dataset, label->name, form);
        dmc_store_check(store, H5Dclose(dataset), label->name);
        describe(store, label);
    }
    H5Pclose(options);
    H5Sclose(space);
}

static void create_axis(dmc_store *store, const dmc_output *label, int64_t count, hid_t type,
                        const void *values)
{
    create(store, label, &(layout){.rank = 1, .shape = {(hsize_t)count}}, type, values);
}

static herr_t copy_attribute(hid_t from, const char *name, const H5A_info_t *info, void *to)
{
    (void)info;
    if (!dmc_text_is_among(name, "units long_name shown_units shown_scale"))
        return 0;
    const hid_t old = H5Aopen(from, name, H5P_DEFAULT), type = H5Aget_type(old),
                space = H5Aget_space(old);
    const hid_t new = H5Acreate2(*(hid_t *)to, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    union {
        char *text;
        double number;
    } value = {0};
    const herr_t status = H5Aread(old, type, &value) < 0 ? -1 : H5Awrite(new, type, &value);
    if (H5Tget_class(type) == H5T_STRING)
        H5free_memory(value.text);
    H5Aclose(new), H5Sclose(space), H5Tclose(type), H5Aclose(old);
    return status;
}

/* xarray gives a group only the coordinates that lie in it. */
static void copy_axis(dmc_store *store, const char *path, const char *name)
{
    const hid_t axis = H5Dopen2(store->group, path, H5P_DEFAULT);
    if (dmc_store_check(store, axis, path) < 0)
        return;
    const hid_t type = H5Dget_type(axis), space = H5Dget_space(axis);
    const size_t count = (size_t)H5Sget_simple_extent_npoints(space);
    void *values = calloc(count + 1, H5Tget_size(type));
    if (dmc_store_check(store,
                        values ? H5Dread(axis, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) : -1,
                        path) >= 0)
        create_axis(store, DMC_LABEL(name, "", ""), (int64_t)count, type, values);
    hid_t copy = H5Dopen2(store->group, name, H5P_DEFAULT);
    if (dmc_store_check(store, copy, name) >= 0) {
        H5Adelete(copy, "units"), H5Adelete(copy, "long_name");
        dmc_store_check(store,
                        H5Aiterate2(axis, H5_INDEX_NAME, H5_ITER_INC, NULL, copy_attribute, &copy),
                        name);
        H5Dclose(copy);
    }
    for (size_t i = 0; values && H5Tget_class(type) == H5T_STRING && i < count; i++)
        H5free_memory(((char **)values)[i]);
    free(values);
    H5Sclose(space), H5Tclose(type), H5Dclose(axis);
}

static void add_axis(dmc_store *store, const char *path, layout *form)
{
    const hid_t axis = form->rank < MOST_AXES ? H5Dopen2(store->group, path, H5P_DEFAULT) : -1;
    if (dmc_store_check(store, axis, path) < 0)
        return;
    const hid_t space = H5Dget_space(axis);
    form->shape[form->rank] = (hsize_t)H5Sget_simple_extent_npoints(space);
    form->axes[form->rank++] = axis;
    H5Sclose(space);
}

static layout open_axes(dmc_store *store, const char *axes)
{
    layout found = {0};
    char list[MOST_AXES * NAME_SIZE], *rest = NULL;
    snprintf(list, sizeof list, "%s", axes ? axes : "");
    for (char *path = strtok_r(list, " ", &rest); path; path = strtok_r(NULL, " ", &rest)) {
        const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
        if (H5Lexists(store->group, name, H5P_DEFAULT) <= 0)
            copy_axis(store, path, name);
        add_axis(store, name, &found);
    }
    return found;
}

static void create_on_axes(dmc_store *store, const dmc_output *label, const char *axes, hid_t type,
                           const void *values)
{
    const layout form = open_axes(store, axes);
    create(store, label, &form, type, values);
    for (int i = 0; i < form.rank; i++)
        H5Dclose(form.axes[i]);
}

void dmc_store_axis(dmc_store *store, const dmc_output *label, int64_t count, const double *values)
{
    if (ready(store, 0))
        create_axis(store, label, count, H5T_NATIVE_DOUBLE, values);
}

void dmc_store_index_axis(dmc_store *store, const char *name, const char *long_name, int64_t first,
                          int64_t count)
{
    if (!ready(store, 0))
        return;
    int64_t *values = calloc((size_t)count + 1, sizeof *values);
    if (!values) {
        dmc_error_set(&store->error, DMC_FAILED, "not enough memory for the axis %s", name);
        return;
    }
    for (int64_t i = 0; i < count; i++)
        values[i] = first + i;
    create_axis(store, DMC_LABEL(name, long_name, "1"), count, H5T_NATIVE_INT64, values);
    free(values);
}

void dmc_store_name_axis(dmc_store *store, const char *name, const char *long_name, int64_t count,
                         const char *const *names)
{
    if (!ready(store, count * NAME_SIZE))
        return;
    const hid_t type = dmc_store_text_type();
    create_axis(store, DMC_LABEL(name, long_name, "1"), count, type, names);
    H5Tclose(type);
}

void dmc_store_array(dmc_store *store, const dmc_output *label, const char *axes,
                     const double *values)
{
    if (ready(store, 0))
        create_on_axes(store, label, axes, H5T_NATIVE_DOUBLE, values);
}

void dmc_store_draws(dmc_store *store, const dmc_output *key, const double *values)
{
    if (!ready(store, 0))
        return;
    layout form = {0};
    add_axis(store, "/sample", &form);
    create(store, key, &form, H5T_NATIVE_DOUBLE, values);
    if (form.rank > 0)
        H5Dclose(form.axes[0]);
}

void dmc_store_integers(dmc_store *store, const dmc_output *label, const char *axes,
                        const int *values)
{
    if (ready(store, 0))
        create_on_axes(store, label, axes, H5T_NATIVE_INT, values);
}

void dmc_store_reserve(dmc_store *store, const dmc_output *label, const char *axes)
{
    if (ready(store, 0))
        create_on_axes(store, label, axes, H5T_NATIVE_FLOAT, NULL);
}

void dmc_store_scalar(dmc_store *store, const dmc_output *label, double value)
{
    dmc_store_array(store, label, NULL, &value);
}

void dmc_store_statistic(dmc_store *store, const dmc_output *quantity, const char *name,
                         const char *what, const char *axes, const double *values)
{
    char long_name[NAME_SIZE];
    snprintf(long_name, sizeof long_name, "%s of %s", what, quantity->long_name);
    dmc_output label = *quantity;
    label.name = name;
    label.long_name = long_name;
    dmc_store_array(store, &label, axes, values);
}

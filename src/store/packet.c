#include "store/packet.h"

#include "base/checksum.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Format 1 knew one model, and named no field. */
static const char format_1_version[] = "1.0.0", format_1_model[] = "beam-1";
static const char format_1_fields[] =
    "scalars rop mean_velocity efficiency max_stress square_norm final_bit_velocity "
    "final_bit_angular_velocity stress_ratio mean_drive_force mean_drive_torque mean_bit_force "
    "stick_slip_index stuck_fraction peak_lateral_acceleration whirl_rate whirl_direction "
    "specific_energy buckling_margin helical_margin max_slope\n"
    "channels bit_displacement bit_velocity bit_rotation bit_angular_velocity mid_deflection "
    "mid_deflection_velocity drive_force drive_torque modal_sketch\n"
    "times 1\n";

dmc_layout dmc_layout_of(const dmc_outputs *outputs, int64_t times)
{
    dmc_layout layout = {outputs->scalar_count + outputs->spot_count,
                         times ? outputs->channel_count : 0, .times = times};
    for (int i = 0; i < layout.scalars + layout.channels; i++) {
        const dmc_output *row =
            i < layout.scalars ? &outputs->scalars[i] : &outputs->channels[i - layout.scalars];
        snprintf(layout.names[i], DMC_FIELD_NAME_SIZE, "%s", row->name);
    }
    return layout;
}

dmc_layout dmc_layout_of_format_1(int64_t times)
{
    dmc_layout layout;
    dmc_layout_read(format_1_fields, &layout);
    layout.times = times;
    layout.channels = times ? layout.channels : 0;
    return layout;
}

void dmc_layout_write(const dmc_layout *layout, char fields[DMC_FIELDS_SIZE])
{
    char *end = stpcpy(fields, "scalars");
    for (int i = 0; i <= layout->scalars + layout->channels; i++) {
        if (i == layout->scalars)
            end = stpcpy(end, "\nchannels");
        if (i < layout->scalars + layout->channels)
            end = stpcpy(stpcpy(end, " "), layout->names[i]);
    }
    snprintf(end, DMC_FIELDS_SIZE - (size_t)(end - fields), "\ntimes %" PRId64 "\n", layout->times);
}

/* Passes one line. Returns the number of its names, or -1. */
static int read_names(const char **text, const char *title, int most,
                      char (*names)[DMC_FIELD_NAME_SIZE])
{
    if (strncmp(*text, title, strlen(title)) != 0)
        return -1;
    int count = 0;
    for (*text += strlen(title); **text == ' '; count++) {
        const size_t size = strcspn(++*text, " \n");
        if (count == most || size >= DMC_FIELD_NAME_SIZE)
            return -1;
        memcpy(names[count], *text, size);
        *text += size;
    }
    return *(*text)++ == '\n' ? count : -1;
}

bool dmc_layout_read(const char *fields, dmc_layout *layout)
{
    *layout = (dmc_layout){0};
    if ((layout->scalars = read_names(&fields, "scalars", DMC_MAX_SCALARS, layout->names)) < 0)
        return false;
    layout->channels =
        read_names(&fields, "channels", DMC_MAX_CHANNELS, layout->names + layout->scalars);
    if (layout->channels < 0 || strncmp(fields, "times ", strlen("times ")) != 0)
        return false;
    layout->times = strtoll(fields + strlen("times "), NULL, 10);
    return layout->times >= 0 && layout->times <= INT32_MAX;
}

bool dmc_layouts_equal(const dmc_layout *a, const dmc_layout *b)
{
    bool equal = a->scalars == b->scalars && a->channels == b->channels && a->times == b->times;
    for (int i = 0; equal && i < a->scalars + a->channels; i++)
        equal = strcmp(a->names[i], b->names[i]) == 0;
    return equal;
}

size_t dmc_packet_size(const dmc_layout *layout)
{
    return sizeof(dmc_packet) + (size_t)layout->scalars * sizeof(double) +
           (size_t)dmc_layout_values(layout) * sizeof(float);
}

uint32_t dmc_packet_checksum(const dmc_layout *layout, const void *packet)
{
    const size_t skipped = offsetof(dmc_packet, ending);
    return dmc_checksum(0, (const char *)packet + skipped, dmc_packet_size(layout) - skipped);
}

/* Among `count` names from `first` on; or -1. */
static int index_of(const dmc_layout *layout, int first, int count, const char *name)
{
    for (int i = 0; i < count; i++)
        if (strcmp(layout->names[first + i], name) == 0)
            return i;
    return -1;
}

void dmc_packet_convert(const dmc_layout *old_layout, const dmc_packet *old,
                        const dmc_layout *layout, dmc_packet *packet)
{
    *packet = *old;
    for (int s = 0; s < layout->scalars; s++) {
        const int from = index_of(old_layout, 0, old_layout->scalars, layout->names[s]);
        packet->scalars[s] = from < 0 ? NAN : old->scalars[from];
    }
    const float *old_values = dmc_packet_values(old_layout, old);
    float *values = dmc_packet_values(layout, packet);
    for (int c = 0; c < layout->channels; c++) {
        const int from = index_of(old_layout, old_layout->scalars, old_layout->channels,
                                  layout->names[layout->scalars + c]);
        for (int64_t t = 0; t < layout->times; t++)
            *values++ = from < 0 ? NAN : old_values[from * layout->times + t];
    }
    packet->checksum = dmc_packet_checksum(layout, packet);
}

void dmc_provenance_read(const char *stored, char provenance[DMC_PROVENANCE_SIZE])
{
    const size_t size = strlen(format_1_version);
    const bool old = strncmp(stored, format_1_version, size) == 0;
    snprintf(provenance, DMC_PROVENANCE_SIZE, "%s%s", old ? format_1_model : "",
             old ? stored + size : stored);
}

bool dmc_same_revision(const char *provenance, const char *other)
{
    return strncmp(provenance, other, strcspn(provenance, " ") + 1) == 0;
}

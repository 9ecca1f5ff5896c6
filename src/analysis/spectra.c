#include "analysis/spectra.h"

#include "stats/spectrum.h"

#include <math.h>
#include <stdlib.h>

enum { PEAKS = 4, FEWEST_TIMES = 8 };

static const double prominence = 10; /* dB above the valleys either side */

typedef struct spectrum {
    const dmc_output *label;
    double *periodogram, *smooth;                    /* dB/Hz */
    double peak_frequency[PEAKS], peak_level[PEAKS]; /* highest first; NaN where there are fewer */
} spectrum;

struct dmc_spectra {
    int64_t size;
    int reach; /* of the smoothing window, in frequencies either side */
    double *frequency;
    int count;
    spectrum of[DMC_MAX_CHANNELS];
};

/* Peaks are sought in the periodogram, because smoothing in decibels erases narrow lines. One
 * within a smoothing window of a higher one belongs to the same resonance, and one in the first
 * frequency above zero is a drift. */
static void find_peaks(const dmc_spectra *spectra, spectrum *signal)
{
    int64_t candidates[256], chosen[PEAKS];
    const int count = dmc_find_peaks(signal->periodogram, spectra->size, prominence,
                                     DMC_COUNT(candidates), candidates);
    int found = 0;
    for (int i = 0; i < count && found < PEAKS; i++) {
        bool apart = candidates[i] > 1;
        for (int j = 0; j < found; j++)
            apart &= llabs(candidates[i] - chosen[j]) > 2 * spectra->reach;
        if (apart)
            chosen[found++] = candidates[i];
    }
    for (int i = 0; i < PEAKS; i++) {
        signal->peak_frequency[i] = i < found ? spectra->frequency[chosen[i]] : NAN;
        signal->peak_level[i] = i < found ? signal->periodogram[chosen[i]] : NAN;
    }
}

static dmc_spectra *allocate(dmc_arena *arena, int count, int64_t times)
{
    dmc_spectra *spectra = DMC_NEW(arena, struct dmc_spectra, 1);
    if (!spectra)
        return NULL;
    spectra->count = count;
    spectra->size = dmc_spectrum_size(times);
    /* 21 frequencies, or fewer in a short record, whose peaks are only a few apart. */
    spectra->reach = (int)fmax(2, fmin(10, (double)spectra->size / 250));
    spectra->frequency = DMC_NEW(arena, double, spectra->size);
    for (int i = 0; i < spectra->count; i++) {
        spectra->of[i].periodogram = DMC_NEW(arena, double, spectra->size);
        spectra->of[i].smooth = DMC_NEW(arena, double, spectra->size);
    }
    return spectra;
}

dmc_status dmc_spectra_compute(const dmc_model_info *info, dmc_nominal *nominal,
                               dmc_spectra **found, dmc_error *error)
{
    const int64_t times = info->times;
    const double step = info->output_step;
    if (times < FEWEST_TIMES || nominal->signal_count == 0)
        return DMC_OK;
    dmc_spectra *spectra = allocate(&nominal->arena, nominal->signal_count, times);
    if (!spectra || nominal->arena.exhausted)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the spectra");

    for (int64_t k = 0; k < spectra->size; k++)
        spectra->frequency[k] = (double)k / ((double)times * step);

    for (int i = 0; i < spectra->count; i++) {
        spectrum *signal = &spectra->of[i];
        signal->label = &nominal->signals[i].label;
        DMC_TRY(
            dmc_periodogram(nominal->signals[i].values, times, step, signal->periodogram, error));
        dmc_smooth(signal->periodogram, spectra->size, spectra->reach, signal->smooth);
        find_peaks(spectra, signal);
    }
    *found = spectra;
    return DMC_OK;
}

void dmc_spectra_write(dmc_store *store, const dmc_spectra *spectra)
{
    if (!spectra)
        return;
    dmc_store_group(store, "/spectra");
    dmc_store_set_integer(store, ".", "smoothing_window", 2 * spectra->reach + 1);
    dmc_store_axis(store, DMC_LABEL("frequency", "frequency", "Hz"), spectra->size,
                   spectra->frequency);
    dmc_store_index_axis(store, "peak", "rank of the peak", 1, PEAKS);
    for (const spectrum *signal = spectra->of; signal < spectra->of + spectra->count; signal++) {
        dmc_store_group(store, "/spectra/%s", signal->label->name);
        dmc_store_set_text(store, ".", "long_name", signal->label->long_name);
        dmc_store_set_text(store, ".", "units", signal->label->units);
        dmc_store_array(store, DMC_LABEL("periodogram", "power spectral density", "dB/Hz"),
                        "/spectra/frequency", signal->periodogram);
        dmc_store_array(store, DMC_LABEL("smooth", "smoothed power spectral density", "dB/Hz"),
                        "/spectra/frequency", signal->smooth);
        dmc_store_array(store, DMC_LABEL("peak_frequency", "frequency of the peak", "Hz"),
                        "/spectra/peak", signal->peak_frequency);
        dmc_store_array(store, DMC_LABEL("peak_level", "periodogram at the peak", "dB/Hz"),
                        "/spectra/peak", signal->peak_level);
    }
}

void dmc_spectra_report(struct dmc_report *report, const dmc_spectra *spectra)
{
    if (!spectra)
        return;
    const double resolution = spectra->frequency[1];
    dmc_table *table =
        dmc_report_table(report, "peaks", "Main spectral peaks, resolved to %.2g Hz", resolution);
    dmc_table_column(table, "signal", "");
    dmc_table_column(table, "frequency", "Hz");
    dmc_table_column(table, "level", "dB/Hz");
    for (const spectrum *signal = spectra->of; signal < spectra->of + spectra->count; signal++)
        for (int i = 0; i < PEAKS && !isnan(signal->peak_level[i]); i++) {
            dmc_table_text(table, "%s", signal->label->name);
            dmc_table_estimate(table, signal->peak_frequency[i], 2 * resolution);
            dmc_table_estimate(table, signal->peak_level[i], 1);
        }
}

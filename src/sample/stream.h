/* Uniform numbers by random access. Realization i is point i / replicates of replicate
 * i % replicates, and replicates are independent. Under lhs and sobol the first 2^k points of a
 * replicate put one value in each of 2^k equal strata, for every k.
 *
 * Saved work and published studies rely on these numbers: they must never change. */
#ifndef DMC_SAMPLE_STREAM_H
#define DMC_SAMPLE_STREAM_H

#include <stdint.h>

enum { DMC_SOBOL_DIMENSIONS = 240 };

typedef struct dmc_stream {
    int sampling;   /* study.sampling */
    int replicates; /* not used by random sampling */
    uint64_t key;   /* streams with different keys are independent */
    int dimension;  /* of the Sobol' sequence; with -1 the stream is stratified as under lhs */
} dmc_stream;

/* A key that depends on all three arguments. */
uint64_t dmc_stream_key(uint64_t seed, const char *name, uint64_t variant);

/* Uniform on (0, 1), ends excluded. */
double dmc_stream_uniform(dmc_stream stream, int64_t index);

/* A standard normal number of a plain stream with that key, faster than by inversion. */
double dmc_stream_normal(uint64_t key, int64_t index);

/* The binary digits of a point of Sobol's sequence, before scrambling. */
uint32_t dmc_sobol_point(int dimension, uint32_t point);

#endif

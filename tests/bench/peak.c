/* The core's peak rate of double-precision multiply-adds. Built for this processor. */
#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX2__)
#define LANES 4
#else
#define LANES 2
#endif
#include "bench/timing.h"
#include "lanes/lanes.h"

/* Enough independent chains to hide the latency of two pipelines. */
enum { CHAINS = 12, TURNS = 20000000 };

static volatile double sink;

double peak_rate(void)
{
    real chain[CHAINS];
    const real factor = splat(0.5 + sink * 0), offset = splat(1);
    for (int i = 0; i < CHAINS; i++)
        chain[i] = splat(i);
    const double started = MPI_Wtime();
    for (int turn = 0; turn < TURNS; turn++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            chain[i] = mad(chain[i], factor, offset);
    }
    const double seconds = MPI_Wtime() - started;
    for (int i = 0; i < CHAINS; i++)
        EACH_LANE (lane)
            sink += LANE(chain[i], lane);
    return (double)TURNS * CHAINS * LANES / seconds;
}

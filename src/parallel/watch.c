#include "parallel/watch.h"

dmc_watch dmc_process_watch = {.awaited = DMC_UNKNOWN_RANK, .allowance = DMC_WAIT_FOR_WORK};

void dmc_watch_pulse(void)
{
    dmc_watch_wait(DMC_UNKNOWN_RANK, DMC_WAIT_FOR_WORK);
    dmc_process_watch.pulses++;
}

void dmc_watch_wait(int rank, int allowance)
{
    dmc_process_watch.awaited = rank;
    dmc_process_watch.allowance = allowance;
}

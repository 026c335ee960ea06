/* A stand-in for real time that moves with a host's work, so that timed tests are repeatable. */
#ifndef ORIENTEERING_TEST_WORK_CLOCK_H
#define ORIENTEERING_TEST_WORK_CLOCK_H

#include "base/host.h"

typedef struct {
    uint64_t last_ticks, all_ticks;
} WorkClock;

/* All the seconds of work so far, even if the host has restarted its count. */
static inline double work_clock_read(WorkClock *clock, const Host *host)
{
    clock->all_ticks += host->ticks - (host->ticks < clock->last_ticks ? 0 : clock->last_ticks);
    clock->last_ticks = host->ticks;
    return (double)clock->all_ticks / TICKS_PER_SECOND;
}

#endif

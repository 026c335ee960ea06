/*
 * Bounds a quota from a bound for each path and each share of the quota, by trying every way to
 * share it out. It ignores that paths cannot visit the same site.
 */
#ifndef ORIENTEERING_PROOF_PATHS_SHARES_H
#define ORIENTEERING_PROOF_PATHS_SHARES_H

#include "base/host.h"

typedef struct {
    Host *host;
    int paths, quota;
    double *lengths; /* for each path a row: no route of it that collects 0, 1, ... is shorter */
    int *share;      /* of each path, in the last way that was found */
} Shares;

/* All lengths are 0 at first. */
Shares shares_new(Host *host, int paths, int quota);

static inline double *shares_row(const Shares *shares, int path)
{
    return shares->lengths + (size_t)path * (size_t)(shares->quota + 1);
}

static inline double shares_ticks(double paths, double quota)
{
    return paths * quota * quota;
}

/* Returns the least sum of lengths, rounded down, over shares that add up to the quota. */
double shares_least_length(Shares *shares);

#endif

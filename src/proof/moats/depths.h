/*
 * A set's depth is the width of its moat and of all those around it. A leg crosses the depths of
 * its two slots, less twice that of the least set which holds both. That shared depth is the least
 * one between neighbouring ranks in their span, which a range-minimum table gives in constant time.
 */
#ifndef ORIENTEERING_PROOF_MOATS_DEPTHS_H
#define ORIENTEERING_PROOF_MOATS_DEPTHS_H

#include "proof/moats/moats.h"

/* The table is over blocks of so many ranks, which keeps it smaller than the ranks themselves. */
#define BLOCK 16

typedef struct {
    double own, from_block_start, to_block_end;
} Shared;

typedef struct {
    int low, high; /* ranks */
    double deepest;
} Ranks;

typedef struct {
    const Legs *legs;
    Ranks *slots;
    Ranks *cells;   /* of the k-d tree, for fit.c to fill */
    Shared *shared; /* [r] is between ranks r and r + 1 */
    double *runs;   /* [level * blocks + b] is the least of 2^level blocks from b */
    int blocks;
} Depths;

static inline double least(double a, double b)
{
    return a < b ? a : b;
}

static inline int floor_log2(int value)
{
    return 31 - __builtin_clz((unsigned)value);
}

static inline double shared_depth(const Depths *depths, Ranks a, Ranks b)
{
    int first = a.low < b.low ? a.low : b.low;
    int last = (a.high > b.high ? a.high : b.high) - 1;
    int between = last / BLOCK - first / BLOCK - 1;
    double depth = INFINITY;
    if (between < 0 || last < first) {
        for (int rank = first; rank <= last; rank++)
            depth = least(depth, depths->shared[rank].own);
        return depth;
    }
    if (between > 0) {
        int level = floor_log2(between);
        const double *runs = depths->runs + (size_t)level * (size_t)depths->blocks;
        depth = least(runs[first / BLOCK + 1], runs[last / BLOCK - (1 << level)]);
    }
    return least(depth,
                 least(depths->shared[first].to_block_end, depths->shared[last].from_block_start));
}

/* The result uses the moats' buffers. The caller must free only `runs`. */
Depths depths_measure(Moats *moats);

#endif

/*
 * A walk as the number of times that it passes along each dart. If as many passes leave each vertex
 * as arrive, apart from the two ends, and they hang together, they can be driven in one go (Euler).
 * On a symmetric network directions do not matter, and each vertex only needs an even number.
 */
#ifndef ORIENTEERING_SEARCH_COVER_PASSES_H
#define ORIENTEERING_SEARCH_COVER_PASSES_H

#include "model/cover.h"
#include "model/solution.h"

typedef struct {
    double cost[2]; /* rounded up to a grid, so that sums near the budget are exact */
    int count[2];
    int piece;
} LinkPasses;

typedef struct {
    double prize; /* what the search takes it to be worth */
    int count;
} PiecePasses;

typedef struct {
    double prize, cost;
} Tally;

/* One pass more or less along a dart. */
typedef struct {
    int dart, by;
} Change;

typedef struct {
    Host *host;
    const Cover *cover;
    LinkPasses *links;
    PiecePasses *pieces;
    int end; /* the vertex at which the walk ends, or NO_VERTEX while it is being built */
    Tally total;
    int pass_count;

    /* A vertex's degree counts its passes, and each end of the walk that lies there. */
    int *degree;
    int *visited, visited_count; /* those with a degree above 0 */
    int *position;               /* of each of those in the list */
} Passes;

/* The walk that has no pass and no end yet. All prizes are 0. */
Passes passes_new(Host *host, const Cover *cover);
void passes_clear(Passes *passes);

/* Sets the prize of each piece to `prizes` divided by `unit`. */
void passes_set_prizes(Passes *passes, const double *prizes, double unit);

void passes_change(Passes *passes, Change change);
void passes_set_end(Passes *passes, int vertex);

/* Replaces the passes with those of a walk from the start. */
void passes_load(Passes *passes, const Solution *walk);

/* One way to drive the passes. The caller frees its nodes. */
Solution passes_write(const Passes *passes);

/* For assertions: the passes are balanced at every vertex. It counts no work. */
bool passes_are_balanced(const Passes *passes);

static inline int passes_along(const Passes *passes, int dart)
{
    return passes->links[dart >> 1].count[dart & 1];
}

/* In both directions together. */
static inline int passes_through(const Passes *passes, int dart)
{
    return passes_along(passes, dart) + passes_along(passes, dart ^ 1);
}

/* A dart whose pass may be cancelled in place of adding one along this dart, or NO_DART. */
static inline int passes_cancellable(const Passes *passes, int dart)
{
    if (passes_along(passes, dart ^ 1) > 0)
        return dart ^ 1;
    return passes->cover->is_symmetric && passes_along(passes, dart) > 0 ? dart : NO_DART;
}

/* What a change would add to the total. */
static inline Tally passes_predict(const Passes *passes, Change change)
{
    const LinkPasses *link = &passes->links[change.dart >> 1];
    const PiecePasses *piece = &passes->pieces[link->piece];
    return (Tally){piece->count == (change.by < 0) ? change.by * piece->prize : 0,
                   change.by * link->cost[change.dart & 1]};
}

static inline Tally tally_add(Tally a, Tally b)
{
    return (Tally){a.prize + b.prize, a.cost + b.cost};
}

#endif

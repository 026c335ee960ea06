/*
 * Moats around nested sets of slots; moats.c explains them.
 *
 * The sets form a binary tree. The first are the single slots, whose moats may be of negative width
 * as their crossings are known exactly. A later set is the union of two earlier ones.
 */
#ifndef ORIENTEERING_PROOF_MOATS_MOATS_H
#define ORIENTEERING_PROOF_MOATS_MOATS_H

#include "proof/moats/links.h"

typedef struct {
    double width;
    int parts[2];    /* of a union */
    int link;        /* on which the parts met */
    int first, size; /* its run of ranks; the slots of every set have consecutive ranks */
    bool spent;      /* it reached its greatest width before it met another set */
    bool entered;    /* it holds a whole ball */
} MoatSet;

/* Each step reuses these buffers, as fresh pages would cost a third of the time. */
#define MOAT_BUFFERS 3

typedef struct {
    const Legs *legs;
    int count; /* 2 * slots - 1; the last set holds every slot */
    MoatSet *sets;

    /* Every route visits a slot of each ball. A slot has a bit for each that it is in. */
    const uint32_t *balls;
    uint32_t all_balls;

    /* Routes that collect less at the slots are of no interest. It has a margin for rounding. */
    double least_prize;
    double total_prize; /* of the slots, or more */

    double slowness; /* the factor by which steps slow down once the data outgrows the caches */
    void *buffers[MOAT_BUFFERS];
    size_t buffer_bytes[MOAT_BUFFERS];
} Moats;

Moats moats_new(const Legs *legs);

/* Reports a step that takes this many ticks on a small input. */
static inline void moats_work(const Moats *moats, int ticks)
{
    host_work(moats->legs->host, (uint64_t)(int)(ticks * moats->slowness));
}

/* How many steps ahead a loop that jumps about in memory asks for what it will need. */
#define PREFETCH_LEAD 8

/* Returns one of the buffers, with at least this size. It is not zeroed. */
void *moats_buffer(Moats *moats, int index, int count, size_t size);

/* Each slot's moat starts from these values, which multipliers.c tunes. */
typedef struct {
    double head_start; /* the width of its own moat at time 0 */
    double max_width;  /* the width that its prize pays for; INFINITY if every route visits it */
} MoatStart;

/* Grows moats that fit the links, though perhaps not other legs. */
void moats_grow(Moats *moats, const Links *links, const MoatStart *moat_starts);

/*
 * Ends the growth. It ranks the slots, and renumbers the unions in the order of a walk through
 * their tree. Later steps then find the parts of each union nearby in memory.
 */
void moats_arrange(Moats *moats);

/*
 * Narrows single slots' moats until the moats overlap no leg by more than `tolerance`, and adds the
 * legs that were overlapped most to the links. Returns false, with no such promise, at the
 * deadline.
 */
bool moats_fit(Moats *moats, Links *links, double tolerance, double deadline);

/*
 * Returns the overlap that is not worth repairing. All such overlaps together cost at most a ten-
 * millionth of a route of this length.
 */
static inline double moats_tolerance(const Problem *problem, double length)
{
    return 1e-7 * length / problem->node_count;
}

/* This is moats_fit for a street network. */
bool moats_fit_labels(Moats *moats, Links *links, double tolerance, double deadline);

/*
 * Adds links for overlapped legs as moats_fit does, but guesses where they are, in a fraction of
 * the time, and proves nothing. Returns about how much the fit would have added to the profit.
 */
double moats_find_shortcuts(Moats *moats, Links *links, double tolerance);

/* Smaller overlaps than this many tolerances are not worth a link. */
#define MIN_LINK_OVERLAP 1000

/*
 * The subgradient says how the bound on profit changes with the moats' starts. It looks like a
 * route that may visit a site partly, or more than once.
 */
typedef struct {
    double *visits;         /* of each slot */
    double *degree_surplus; /* how many more legs each slot has than its visits need */
    double *link_weights;   /* of the link of each union; NULL if they are not wanted */
    int last_slot;          /* at which it ends, if the finish is free */
    double prize, length;
} Subgradient;

/*
 * Returns an upper bound on the profit, at this multiplier, of any route whose legs the moats fit.
 * `subgradient` may be NULL.
 */
double moats_profit(Moats *moats, const Links *links, double multiplier, Subgradient *subgradient);

#endif

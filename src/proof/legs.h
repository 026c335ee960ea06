/*
 * These are undirected lower bounds on legs, for proofs that must hold over all pairs of nodes.
 * They cover every node except a free finish. The nodes get new numbers, called slots, so that near
 * nodes lie near each other in memory.
 */
#ifndef ORIENTEERING_PROOF_LEGS_H
#define ORIENTEERING_PROOF_LEGS_H

#include "base/kdtree.h"
#include "model/problem.h"

#define MAX_NEAREST_LEGS 15
#define NETWORK_NEAREST_LEGS 4

typedef struct {
    Host *host;
    const Problem *problem;
    int count;
    int *node;          /* the node in each slot */
    KdTree *tree;       /* whose items are the slots, in order; NULL for a matrix or network */
    const Keyed *near;  /* for a network, a row of NETWORK_NEAREST_LEGS for each slot */
    double *potentials; /* the node potential of each slot, or NULL; see moats/potentials.c */
} Legs;

/* A matrix needs a scan of all pairs. This tells whether it is small enough for that. */
bool legs_are_searchable(const Problem *problem);

/*
 * A k-d tree is near quadratic in many dimensions. Where that would cost more than `scan_ticks`,
 * only the widest axes are kept, which shortens legs and so keeps them lower bounds.
 */
Legs legs_new(Host *host, const Problem *problem, double scan_ticks);

static inline const double *legs_point(const Legs *legs, int slot)
{
    return legs->tree->points + (size_t)slot * (size_t)legs->tree->dimensions;
}

/* Returns the leg's reduced cost: its cost, less the rise in node potential along it. */
static inline double legs_reduced_cost(const Legs *legs, int from, int to)
{
    double leg = problem_leg(legs->problem, legs->node[from], legs->node[to]);
    return legs->potentials ? leg + (legs->potentials[from] - legs->potentials[to]) : leg;
}

/* No leg between the two slots costs less, in either direction. INFINITY if there is none. */
double legs_lower_bound(const Legs *legs, int a, int b);

/*
 * Writes the `wanted` other slots of least lower bound, least first. Returns how many there were.
 */
int legs_nearest(const Legs *legs, int slot, int wanted, Keyed *nearest);

#endif

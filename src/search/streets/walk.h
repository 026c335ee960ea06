/*
 * A route as the number of times that it passes through each chain. Any counts that are balanced at
 * each junction, and connected, can be driven in one go (Euler).
 */
#ifndef ORIENTEERING_SEARCH_STREETS_WALK_H
#define ORIENTEERING_SEARCH_STREETS_WALK_H

#include "model/solution.h"
#include "model/problem_chains.h"

/* A dart is a chain in one direction: 2 * chain + the end that it leaves from. */
static inline int dart_tail(const Chains *graph, int dart)
{
    return graph->chains[dart / 2].ends[dart % 2];
}

static inline double dart_cost(const Chains *graph, int dart)
{
    return graph->chains[dart / 2].cost[dart % 2];
}

typedef struct {
    Host *host;
    const Problem *problem;
    Chains graph;
    int *passages;     /* of each dart */
    int *degree;       /* of each junction: the passages there, and 1 more at an end of the route */
    double multiplier; /* at which the graph was weighed */
    Gain total;        /* with the best trips from each junction that it visits */
} Walk;

/* Follows a valid solution along shortest paths. The walk has yet to be weighed. */
Walk walk_new(Host *host, const Problem *problem, const Solution *solution);

void walk_weigh(Walk *walk, double multiplier);

static inline bool walk_passes(const Walk *walk, int chain)
{
    return walk->passages[2 * (size_t)chain] + walk->passages[2 * (size_t)chain + 1] > 0;
}

/* Adds to the passages of a dart, and leaves the total as it was. */
static inline void walk_count_passages(Walk *walk, int dart, int change)
{
    walk->passages[dart] += change;
    walk->degree[dart_tail(&walk->graph, dart)] += change;
    walk->degree[dart_tail(&walk->graph, dart ^ 1)] += change;
}

/* The same for 1 or -1, with the total. */
void walk_change(Walk *walk, int dart, int change);

/* For assertions: as many passages leave each junction as arrive, but for the route's two ends. */
bool walk_is_balanced(const Walk *walk);

/* For assertions: the gains that the moves predicted add up to what the walk now has. */
bool walk_total_is_true(const Walk *walk);

/* The sites in the order of one way to drive it. Its legs cost no more than the walk does. */
void walk_write(const Walk *walk, Solution *solution);

#endif

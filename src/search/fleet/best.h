/* The best plan that a search has met. Only routes that have changed since the last are copied. */
#ifndef ORIENTEERING_SEARCH_FLEET_BEST_H
#define ORIENTEERING_SEARCH_FLEET_BEST_H

#include "search/fleet/plan.h"

typedef struct {
    int *nodes;
    int count, capacity;
    bool is_stale; /* The plan's route may differ from this one. */
} BestRoute;

typedef struct {
    const Plan *plan;
    Objective objective; /* with the scaled prize, and without what comes after travel */
    BestRoute *routes;
    int *stale, stale_count;
} Best;

/* Holds no plan yet. */
Best best_new(const Plan *plan);

void best_note_change(Best *best, int vehicle);

/* Keeps the plan, whose routes are valid, if it is better. Returns whether it was. */
bool best_consider(Best *best, double cost, double travel);

void best_write(const Best *best, Solution *solution);

static inline int best_missing(const Best *best)
{
    return best->plan->fleet->required_count - best->objective.required;
}

static inline double best_prize(const Best *best)
{
    return prize_sum_value(best->objective.prize);
}

#endif

/*
 * Both goals have the same Lagrangian. The multiplier turns prize into length, and a route's profit
 * is multiplier * prize - length. A bound on profit gives a bound on the prize within a budget, and
 * also one on the length that fills a quota.
 */
#ifndef ORIENTEERING_PROOF_LAGRANGIAN_H
#define ORIENTEERING_PROOF_LAGRANGIAN_H

#include <float.h>

#include "model/incumbent.h"

/* Returns the bound on prize or length that follows if no route makes more than `profit`. */
static inline double profit_to_bound(const Problem *problem, double multiplier, double profit)
{
    if (problem->goal == GOAL_PRIZE) {
        double budget = problem_loose_budget(problem);
        return (profit + budget + 4 * DBL_EPSILON * (fabs(profit) + budget)) / multiplier;
    }
    double scaled_prize = multiplier * problem->quota;
    return scaled_prize - profit -
           (problem->node_count + 8) * DBL_EPSILON * (scaled_prize + fabs(profit));
}

/* Our margins assume relative rounding errors, which subnormal or infinite figures do not have. */
static inline bool bound_is_sound(double multiplier, double bound)
{
    return isnormal(multiplier) && isnormal(bound);
}

#endif

/*
 * Both goals have one Lagrangian. At a price, in length for each unit of prize, a route's profit is
 * price * prize - length. A bound on profit bounds the prize within a budget and the length that
 * fills a quota.
 */
#ifndef ORIENTEERING_PROFIT_H
#define ORIENTEERING_PROFIT_H

#include <float.h>

#include "core/standing.h"

/* Whether every route visits the node, at a profit or not. */
static inline bool is_forced(const Problem *problem, int node)
{
    return node < problem_first_site(problem) || problem_requires(problem, node);
}

/* The bound for the goal, given that no route makes more than `profit`. */
static inline double profit_to_bound(const Problem *problem, double price, double profit)
{
    if (problem->goal == GOAL_PRIZE) {
        double budget = problem_loose_budget(problem);
        return (profit + budget + 4 * DBL_EPSILON * (fabs(profit) + budget)) / price;
    }
    double worth = price * problem->quota;
    return worth - profit - (problem->node_count + 8) * DBL_EPSILON * (worth + fabs(profit));
}

/* Nothing is proven by figures that have left the range in which rounding is relative. */
static inline bool bound_is_sound(double price, double bound)
{
    return isnormal(price) && isnormal(bound);
}

#endif

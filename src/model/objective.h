/*
 * What makes one solution better than another, for every goal. The fields decide in their order,
 * and each is a sum over the routes, so a method may add up the objectives of single routes.
 */
#ifndef ORIENTEERING_MODEL_OBJECTIVE_H
#define ORIENTEERING_MODEL_OBJECTIVE_H

#include "model/prizes.h"

/* Sums of times or costs that differ by no more than this share differ only by rounding. */
#define TIE_TOLERANCE 1e-12

typedef struct {
    /* For GOAL_PROFIT, the required sites served, with a group counted once. More is better. */
    int required;

    /* The profit is the prize less the cost. More is better. A quota has neither. */
    PrizeSum prize;
    double cost;

    /* In all the rest, less is better. A problem that is no fleet has only the first. */
    double travel;  /* see Evaluation.length */
    double on_duty; /* from departure to return, without the break */

    /*
     * These are sums over the vehicles that are used. Instants count from problem_first_departure.
     */
    double departures;
    double shift_starts;
    int vehicle_numbers; /* from 1, in the order of their ids */

    /* Instants far from 0 round every time coarsely. A gain within these amounts is a tie. */
    double time_rounding, cost_rounding;
} Objective;

static inline double objective_profit(const Objective *objective)
{
    return prize_sum_value(objective->prize) - objective->cost;
}

/* By how much a bound on profit exceeds this profit. It is at least 0. */
double objective_gap(const Objective *objective, double bound);

void objective_add(Objective *total, const Objective *part);

/* The criterion that tells two solutions apart. A greater one matters more. */
typedef enum {
    BY_NOTHING,
    BY_ROUNDING, /* the last bits of travel */
    BY_VEHICLES,
    BY_DEPARTURE,
    BY_DUTY,
    BY_TRAVEL,
    BY_PROFIT,
    BY_REQUIRED
} Criterion;

/*
 * The Criterion by which `a` is better than `b`, or its negative if `a` is worse. So a result above
 * 0 means better, and one of BY_TRAVEL or more means better in travel or in what comes before it.
 */
int objective_compare(const PrizeProfile *prizes, const Objective *a, const Objective *b);

/* The same for two solutions that are known to have the same required sites and prize. */
int objective_compare_costs(const Objective *a, const Objective *b);

#endif

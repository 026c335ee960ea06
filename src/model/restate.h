/*
 * The caller's problem, stated so that arithmetic on doubles gives what the caller means. It has
 * the same nodes and the same costs. The methods, the evaluator and the checker all work on it.
 */
#ifndef ORIENTEERING_MODEL_RESTATE_H
#define ORIENTEERING_MODEL_RESTATE_H

#include "model/evaluate.h"

/* The streets' costs are decimals, but stops or junctions cut some into parts that are not. */
#define SCALE_OF_CUT_DECIMALS INFINITY

typedef struct {
    const Problem *given;
    Problem problem;
    double origin;          /* the caller's instant that is 0 in `problem` */
    bool has_decimal_times; /* times add up as decimals, and are rounded to decimals when shown */
    bool is_cut;            /* then only a time that is all but a decimal is rounded */
    double error;           /* a sum of a route is wrong by less than this share */
    double latest;          /* a route never waits beyond this instant */
} Restated;

/*
 * Moves the clock so that the first shift opens at 0, and makes decimals add up as decimals.
 *
 * Costs along streets are sums, which no longer look like decimals. For those, `cost_scale` is the
 * decimal_scale of the streets' own costs, or SCALE_OF_CUT_DECIMALS. Otherwise it is 0.
 */
const Restated *restate(Host *host, const Problem *problem, double cost_scale);

/* These turn the figures of a valid solution into the caller's. None then exceeds its limit. */
double restated_length(const Restated *restated, double length);
void restated_timetable(Host *host, const Restated *restated, Timetable *timetable);

#endif

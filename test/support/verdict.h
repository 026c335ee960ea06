/* Holds an answer against what the caller was promised. */
#ifndef ORIENTEERING_TEST_VERDICT_H
#define ORIENTEERING_TEST_VERDICT_H

#include "problems.h"
#include "solve/solve.h"

/*
 * What is wrong with the answer's route, bound or status, or NULL. `known` is the optimum, or else
 * any valid route's figures, which no bound or status may contradict either.
 */
const char *answer_flaw(const Problem *problem, double delta, const Answer *answer, Optimum known);

/* An answer's figures, which for a fleet are read from its timetable. */
Optimum optimum_of_answer(const Problem *problem, const Answer *answer);

/* What the rounding of prizes, costs and instants can add to a plan's profit. */
double profit_slack(const Problem *problem, Optimum plan);

/* For inputs beyond brute force: what another call finds, by search alone and with another seed. */
Optimum rival_route(Host *host, const Problem *problem);

#endif

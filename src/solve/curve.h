/* The best prize as a function of the budget. */
#ifndef ORIENTEERING_SOLVE_CURVE_H
#define ORIENTEERING_SOLVE_CURVE_H

#include "solve/solve.h"

#define MAX_BUDGETS 1000

/*
 * Solves a one-vehicle problem for each of the budgets, which rise or stay equal, and writes an
 * answer for each. Neither prize nor bound falls from one to the next. Faults are raised, so this
 * runs inside a host_try.
 */
void curve_solve(Host *host, const Problem *problem, const Options *options, double deadline,
                 const double *budgets, int count, Answer *answers);

#endif

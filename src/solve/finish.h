/* The last step of every call: the status, the timetable and the check. */
#ifndef ORIENTEERING_SOLVE_FINISH_H
#define ORIENTEERING_SOLVE_FINISH_H

#include "model/incumbent.h"
#include "model/restate.h"
#include "solve/solve.h"

Status status_of(const Incumbent *incumbent);

/*
 * Completes an answer that holds only its solution, bound, blame and dropped sites, all in the
 * caller's terms. The incumbent gives the status, and may belong to a normalised problem.
 * Raises FAULT_CHECK unless the independent checker passes the solution.
 *
 * `legs` is NULL, unless the problem is no fleet and has no costs. It then holds the cost of the
 * leg into each position of the solution.
 */
void finish(const Restated *restated, Incumbent *incumbent, const double *legs, Answer *answer);

#endif

/* Guesses a first objective for a problem, before any route is known. */
#ifndef ORIENTEERING_SEARCH_TOUR_FIRST_OBJECTIVE_H
#define ORIENTEERING_SEARCH_TOUR_FIRST_OBJECTIVE_H

#include "base/random.h"
#include "search/tour/neighbours.h"
#include "search/tour/objective.h"
#include "search/tour/approx_distance.h"

/* The problem's prizes must have been scaled to at most 1. */
TourObjective first_objective(const ApproxDistance *approx, const Problem *problem,
                              const Neighbours *nearest, Random *random);

#endif

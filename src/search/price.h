/* A first objective for a problem, before any route is known. */
#ifndef ORIENTEERING_PRICE_H
#define ORIENTEERING_PRICE_H

#include "core/random.h"
#include "search/neighbours.h"
#include "search/objective.h"
#include "search/ruler.h"

/* The largest prize is at most 1. */
Objective first_objective(const Ruler *ruler, const Problem *problem, const Neighbours *nearest,
                          Random *random);

#endif

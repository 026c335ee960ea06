/* A genetic algorithm: tours improve by taking small pieces from each other. */
#ifndef ORIENTEERING_POPULATION_H
#define ORIENTEERING_POPULATION_H

#include "search/record.h"
#include "search/walker.h"

typedef struct Population Population;

/* `record` is NULL unless the walker's graph is the whole problem. */
Population *population_new(Walker *walker, Record *record, int capacity);

/* Adds the walker's tour. */
void population_add(Population *population);

/* Breeds until the members agree or the deadline comes, and leaves the best in the walker. */
void population_evolve(Population *population, double deadline);

#endif

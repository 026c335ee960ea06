/* Seeded problems of every shape, and their optima by enumeration. */
#ifndef ORIENTEERING_TEST_PROBLEMS_H
#define ORIENTEERING_TEST_PROBLEMS_H

#include "base/random.h"
#include "model/evaluate.h"

typedef enum {
    ENDS_FREE,
    ENDS_FIXED,
    ENDS_ROUND_TRIP
} Ends;

typedef enum {
    LAYOUT_UNIFORM,
    LAYOUT_CLUSTERED,
    LAYOUT_GRID, /* few places: ties and duplicates */
    LAYOUT_LINE
} Layout;

typedef enum {
    PRIZES_UNIT,
    PRIZES_INTEGER, /* some are zero */
    PRIZES_FRACTIONAL,
    PRIZES_EQUAL_FRACTIONS, /* all 0.1, or all 0.7, or all a third */
    PRIZES_DECIMAL,         /* tenths */
    PRIZES_HUGE_AND_WHOLE,  /* one or two of 1e14 or so, beside 1 and 2 */
    PRIZES_HUGE_AND_FRACTIONAL,
    PRIZE_KINDS
} Prizes;

/* All zeros, with a number of sites, is flat 2D orienteering with unit prizes and a free finish. */
typedef struct {
    int sites;
    Goal goal;
    Space space; /* a matrix is directed, incomplete and not metric */
    int dimensions, paths;
    Ends ends;
    Layout layout;
    Prizes prizes;
    bool round_legs, service, required;
} Shape;

/* Any shape that the model allows. */
Shape random_shape(Random *random, int sites);

/* Flat points lie in a cube of side 100, or 10 with rounded legs. The budget or quota is random. */
Problem *random_problem(Host *host, Random *random, Shape shape);

#ifdef __SIZEOF_FLOAT128__
typedef __float128 Quadruple;
#else
typedef long double Quadruple;
#endif

typedef struct {
    bool found;
    double prize, length;

    /* For fleets, as in an Objective. */
    int required;
    double cost, on_duty, departures, shift_starts, vehicle_numbers;
} Optimum;

/* Tries every order of every subset. Up to about 9 sites. */
Optimum brute_force(const Problem *problem);

#endif

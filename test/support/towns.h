/* Seeded street networks, and what is true of them, found with no code of src/network. */
#ifndef ORIENTEERING_TEST_TOWNS_H
#define ORIENTEERING_TEST_TOWNS_H

#include "problems.h"
#include "solve/streets.h"

/* Its line has one bend. */
typedef struct {
    int ends[2];
    double cost[2];
    double line[3][2];
} Street;

typedef struct {
    Street *streets;
    int street_count, corner_count;
    double *costs; /* between each two corners */
    double width;
} Town;

/*
 * A crooked grid of side * side corners. Some streets are missing, one-way, closed, free, doubled
 * or loops, so there are islands and traps. With `whole` costs there are many ties.
 */
Town random_town(Host *host, Random *random, int side, bool whole);

/* With a `random`, the rows come in any order. */
Network town_network(Host *host, const Town *town, Random *random);

/*
 * A problem with no space, and x and y of each node: anywhere, on a corner, or at an earlier node.
 */
typedef struct {
    const Town *town;
    Problem problem;
    double *points;
    const double *time_limit; /* or NULL */
} Errand;

/* Takes the problem's nodes and vehicles, and ignores its space. */
Errand random_errand(Host *host, Random *random, const Town *town, const Problem *problem);

/* One vehicle, with any ends, prizes and service, and a budget for about half of the sites. */
Errand random_route_errand(Host *host, Random *random, const Town *town, int sites);

typedef struct {
    int street; /* -1 for none */
    double share, point[2];
} TownPlace;

/* By the rules of snap.h. NULL if a terminal has no place. */
TownPlace *errand_places(Host *host, const Errand *errand, double within);

/* The same problem on a full matrix, in which a site with no place is out of reach. */
Problem errand_on_matrix(Host *host, const Errand *errand, const TownPlace *places);

/* Snaps and measures. `streets` needs its host, options and method, and `problem` is written. */
void errand_measure(const Errand *errand, Random *row_order, Streets *streets, Problem *problem);

#endif

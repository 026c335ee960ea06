/* Seeded street networks, and what is true of them, found with no code of src/network. */
#ifndef ORIENTEERING_TEST_TOWNS_H
#define ORIENTEERING_TEST_TOWNS_H

#include "problems.h"
#include "solve/streets.h"

#define MAX_BANS 2
#define MAX_BAN_LENGTH 3

/* As TurnRules. */
typedef struct {
    double u_turn_cost;
    int64_t only[2], bans[MAX_BANS * (1 + MAX_BAN_LENGTH)];
    int only_count, ban_size;
    bool no_stopping;
} StreetRules;

/* Its line has one bend. */
typedef struct {
    int ends[2];
    double cost[2];
    double line[3][2];
    StreetRules rules;
} Street;

/* How a town is written as a table. A town with loops is always numbered. */
typedef enum {
    TABLE_NUMBERED,
    TABLE_DIRECTED, /* a row for each open direction */
    TABLE_OF_LINES, /* without source and target */
    TABLE_FORMS
} TableForm;

typedef struct {
    Street *streets;
    int street_count, corner_count;
    double *costs; /* between each two corners */
    double width;
    TableForm form;
    bool has_prizes; /* its network is for walks, and a street's prize is its length */

    /* Under rules: the cost from the end of each arc onto each other, and the corners with bans. */
    double *arc_costs;
    bool *is_restricted;
} Town;

/*
 * A crooked grid of side * side corners. Some streets are missing, one-way, closed, free, doubled
 * or loops, so there are islands and traps. With `whole` costs there are many ties.
 */
Town random_town(Host *host, Random *random, int side, bool whole);

/* Gives the streets random rules of every kind, and then finds the legal costs. */
void town_add_rules(Host *host, Random *random, Town *town);
void town_find_legal_costs(Host *host, Town *town);

/* The cost of the turns between these arcs, each 2 * street + direction, or INFINITY. */
double town_turn_costs(const Town *town, const int *arcs, int count);

/* With a `random`, the rows come in any order. */
Network town_network(Host *host, const Town *town, Random *random);

/*
 * A problem with no space, and x and y of each node: anywhere, on a corner, or at an earlier node.
 */
typedef struct {
    const Town *town;
    Problem problem;
    double *points;
    bool needs_lengths;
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

/* For a town whose legal costs have been found. */
double town_legal_cost(const Town *town, TownPlace from, TownPlace to);

/* By the rules of snap.h. NULL if a terminal has no place. */
TownPlace *errand_places(Host *host, const Errand *errand, double within);

/* The same problem on a full matrix, in which a site with no place is out of reach. */
Problem errand_on_matrix(Host *host, const Errand *errand, const TownPlace *places);

/* Snaps and measures. `streets` needs its host, options and method, and `problem` is written. */
void errand_measure(const Errand *errand, Random *row_order, Streets *streets, Problem *problem);

#endif

/* The master problem: weights for the routes found so far, and from them the next multipliers. */
#ifndef ORIENTEERING_PROOF_COLUMNS_MASTER_H
#define ORIENTEERING_PROOF_COLUMNS_MASTER_H

#include "base/sort.h"
#include "proof/columns/graph.h"

/* Constraints on the whole fleet, which it has only if the goal is profit. */
typedef enum {
    LEAST_ROUTES,
    MOST_ROUTES,
    LEAST_REQUIRED,
    FLEET_CONSTRAINTS
} FleetConstraint;

/* A route's coefficient in a constraint that is no row: per_route + per_unit * its resource. */
typedef struct {
    int multiplier;
    Resource resource;
    double per_route, per_unit;
} Term;

/* A route, which may come back to a row. */
typedef struct {
    double value; /* its prize less its cost */
    double weight;
    int timeline; /* on which it was found */
    int idle;     /* solves since it last had weight */
    int count;
    double *use; /* for each of its class's terms */
    int *rows, *sites;
} Column;

/* The weights of a class's columns add up to its size. The first column is the empty route. */
typedef struct {
    Column **columns;
    int count, capacity;
    Term terms[RESOURCES + FLEET_CONSTRAINTS];
    int term_count;
} Columns;

typedef enum __attribute__((packed)) {
    ROW_FREE, /* served at most once */
    ROW_REQUIRED,
    ROW_SKIPPED
} RowRule;

/* The plans that one branch of the proof is about. */
typedef struct {
    RowRule *rule; /* of each row */
    int least_routes, most_routes;
} Rules;

/* There is a multiplier for each row, then for each FleetConstraint, then for classes' limits. */
typedef struct {
    Host *host;
    const FleetGraph *graph;
    int row_count, multiplier_count;
    Rules rules;
    double *limit; /* the right-hand sides */
    double *floor; /* the least that each multiplier may be */
    double *scale; /* about how far each should move */

    double *centre, step;
    double *multipliers;
    Columns *of; /* each class */

    double *unclamped;
    int *surplus;
    Keyed *order;
    int order_capacity;
} Master;

Master *master_new(const FleetGraph *graph);

/* Takes up these rules and this centre, and drops the columns that break the rules. */
void master_enter_branch(Master *master, const Rules *rules, const double *centre);

/* Adds to each row's entry how often the weights serve it. */
void master_add_up_rows(const Master *master, double *served);

/* The sum of the weights of all routes that are not empty. */
double master_routes(const Master *master);

/* How far that sum is from a whole number; 0 if it is too near one to branch on. */
double master_route_fraction(const Master *master);

double master_weight_on(const Master *master, int class_index, int timeline);

Column *master_add(Master *master, int class_index, const int *sites, int count);

/* The column's weight goes to the empty route, and the last column takes its place. */
void master_remove(Master *master, int class_index, int index);

/* Moves the weights towards their optimum for this centre and step, and sets the multipliers. */
void master_solve(Master *master, int sweeps);

/* The column's value less what the multipliers charge it: its reduced cost, as a profit. */
double master_profit(const Master *master, int class_index, const Column *column,
                     const double *multipliers);

/* The profit of the class's best column. */
double master_best_profit(const Master *master, int class_index, const double *multipliers);

/* The part of the Lagrangian that does not depend on the routes. */
double master_constant(const Master *master, const double *multipliers);

/* The constant and the weighted profits of the columns. It is no higher than master_value. */
double master_weighted_value(const Master *master, const double *multipliers);

/* The Lagrangian over the master's columns alone. It is no bound. */
double master_value(const Master *master, const double *multipliers);

#endif

/* The Lagrangian at some multipliers, by labelling. The best routes become columns. */
#ifndef ORIENTEERING_PROOF_COLUMNS_PRICING_H
#define ORIENTEERING_PROOF_COLUMNS_PRICING_H

#include "proof/columns/labelling.h"
#include "proof/columns/master.h"

typedef struct {
    Host *host;
    const FleetGraph *graph;
    Master *master;
    Neighbourhoods *near;
    LabelStore *labels;
    double deadline;
    int buckets; /* of an exact run; see LabellingTask */
    int runs;

    /* These have an entry for each site, and are about the class that is being priced. */
    double *gain, *first_cost, *last_cost;
    double *best_ending; /* the highest profit of a route that ends there */
    Keyed *order;

    double *costs; /* a table for LabellingTask, once one is needed */
    int *taken;    /* for each row, how many of a run's new columns serve it */
    int *route;
} Pricer;

typedef struct {
    double value;
    bool is_bound; /* no plan that keeps to the master's rules does better */
} Lagrangian;

Pricer *pricer_new(Master *master, double deadline);

Lagrangian pricer_run(Pricer *pricer, const double *multipliers, bool exact);

#endif

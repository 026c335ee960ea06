/* Proven bounds from a relaxation's multipliers, over every pair of nodes. */
#ifndef ORIENTEERING_PROOF_CUTS_PRICING_H
#define ORIENTEERING_PROOF_CUTS_PRICING_H

#include "proof/cuts/relaxation.h"

typedef struct {
    double bound; /* on the scaled value of any route in the branch, whatever the multipliers */

    /*
     * Each node's reduced profit. A visit lowers the bound by a negative one, and skipping the node
     * lowers it by a positive one.
     */
    double *visit_gain;

    /* For each node, the most profitable edge that the program lacks: from and to, or -1. */
    int *wanted;
} ReducedCosts;

ReducedCosts reduced_costs_new(const CompleteGraph *graph);
void price(const Relaxation *relaxation, ReducedCosts *reduced);

/* Adds the wanted edges between sites that may still be visited, and returns their number. */
int price_add_edges(Relaxation *relaxation, const ReducedCosts *reduced);

#endif

/* The Lagrangian dual that flow_bound.c describes. All its values are in units of prize. */
#ifndef ORIENTEERING_PROOF_FLOW_DUAL_H
#define ORIENTEERING_PROOF_FLOW_DUAL_H

#include "model/problem_chains.h"

/* What a junction on the route sees of one of its chains: how often that is passed through. */
enum {
    NEVER,
    ODD,
    EVEN,
    PARITIES
};

/* The states of a chain. With FIRST_TRIP + i, the ends on the route are as for trips[i]. */
enum {
    UNUSED,
    FIRST_TRIP,
    FIRST_PASSING = FIRST_TRIP + TRIP_KINDS,
    STATES = FIRST_PASSING + 9
};

/* The passages from each end, in the states from FIRST_PASSING on. */
extern const int passings[STATES - FIRST_PASSING][2];

/* A variable of Nesterov's method. Its gradient is taken at `value`. */
typedef struct {
    double value, velocity;
} Variable;

typedef struct {
    Variable messages[2][PARITIES]; /* what it pays the junction at each end */
    double crossing_bonus;          /* what the cuts pay it for each of its first two passages */
    int cut_count;

    /* Means and variances, in the last smoothed solution. */
    float seen[2][PARITIES];
    float crossings, crossings_variance, flow, flow_variance;
} ChainDual;

typedef struct {
    Variable potential;
    double visit_penalty; /* what it pays the cuts if it is visited */
    float visited;
} JunctionDual;

typedef struct {
    Host *host;
    const Problem *problem;
    Chains graph; /* its gains are for about the present multiplier */
    ChainDual *chains;
    JunctionDual *junctions;
    Variable multiplier; /* of the budget */
} Dual;

/* With every variable at 0. */
Dual dual_new(Host *host, const Problem *problem);

static inline double dual_profit_of(const Dual *dual, Gain gain)
{
    return gain_profit(gain, dual->multiplier.value);
}

static inline Variable *dual_messages_at(const Dual *dual, int end)
{
    return dual->chains[end / 2].messages[end % 2];
}

/* Writes the value of each state of a chain, and returns the highest. */
double dual_value_states(const Dual *dual, int chain, double *values);

/*
 * No route collects more. `rises` holds for each chain the widths of the cuts around its second
 * end, less those around its first. It first repairs potentials and gains, as the bound needs.
 */
double dual_bound(Dual *dual, const double *rises);

#endif

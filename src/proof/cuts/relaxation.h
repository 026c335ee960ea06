/*
 * One node of the branch-and-cut tree: what its branch has decided, the edges and cuts of its
 * linear program, and that program's last solution. A child starts as a copy of its parent.
 *
 * x is an edge's value and y a node's. At each port of a node, the x of the edges add up to its
 * degree times y, and one more row holds the budget or the quota.
 */
#ifndef ORIENTEERING_PROOF_CUTS_RELAXATION_H
#define ORIENTEERING_PROOF_CUTS_RELAXATION_H

#include "proof/cuts/complete_graph.h"
#include "proof/simplex/simplex.h"

/* Values this near to 0 or 1 count as whole. */
#define INTEGRAL_TOLERANCE 1e-6

typedef struct {
    bool lower, upper;
    BasisStatus status;
    uint8_t idle; /* solves in a row that had no use for it */
    float value;
    float weight; /* see LpColumn */
} Variable;

typedef struct {
    int from, to;
    double cost; /* scaled */
    Variable x;
} Edge;

typedef struct {
    Variable y;
    bool active; /* in the program; a site without edges need not be */
    BasisStatus port_status[2];
    double port_multiplier[2];
} Vertex;

/*
 * x(edges that leave the set) / 2 - weight * y(witnesses) - x(teeth) >= rhs.
 * Never changed once it is made, so that the nodes of the tree can share it.
 */
typedef struct {
    int references;
    int size, witness_count, tooth_count;
    int *nodes; /* rising */
    int *witnesses;
    int *teeth; /* from and to of each */
    double weight, rhs;
    bool inner; /* the program counts the edges inside the set instead, which are fewer */
    int storage[];
} Cut;

typedef struct {
    Cut *cut;
    BasisStatus status;
    uint8_t idle;
    bool decides; /* it is a choice of the branch, so it stays */
    bool enters;  /* its set is a ball of sites of which this branch must visit one */
    float weight;
    double multiplier;
} Row;

typedef struct {
    const CompleteGraph *graph;
    Vertex *vertices;
    Edge *edges;
    Row *rows;
    int edge_count, edge_room, row_count, row_room;
    BasisStatus resource_status;
    double resource_multiplier;

    /*
     * What the program gains from each unit of budget that it leaves. Where a limit on the number
     * of visits leaves the budget slack, this gives cuts and branches a length to push on.
     */
    double perturbation;

    double objective; /* of the last program; no bound, as that lacks most edges */
    double bound;     /* proven, on the scaled value of every route of this branch */
} Relaxation;

/* The edges at node v are edges[first[v]] to edges[first[v + 1] - 1]. */
typedef struct {
    int *first, *edges;
} Incidence;

/* Makes the root. It has the edges to near nodes, and those of the incumbent's route. */
Relaxation *relaxation_new(const CompleteGraph *graph);
Relaxation *relaxation_copy(const Relaxation *relaxation);
void relaxation_free(Relaxation *relaxation);

/* The edge must be new. In an undirected graph, from < to. */
void relaxation_add_edge(Relaxation *relaxation, int from, int to);

/* Copies the draft and its arrays. Its nodes may be in any order. Returns the new row. */
Row *relaxation_add_cut(Relaxation *relaxation, const Incidence *incidence, const Cut *draft);

void relaxation_fix_site(Relaxation *relaxation, int site, bool visited);

/* Drops the rows, edges and sites that have been idle for long, keeping the basis whole. */
void relaxation_purge(Relaxation *relaxation);

bool lp_solution_is_integral(const Relaxation *relaxation);

/* Indexes the edges whose value is at least `least_value` by their nodes. */
Incidence incidence_new(const Relaxation *relaxation, double least_value);
void incidence_free(Host *host, Incidence *incidence);

/* The edge's number, or -1. */
int incidence_find(const Incidence *incidence, const Relaxation *relaxation, int from, int to);

static inline bool is_fractional(const Variable *variable)
{
    return variable->value > INTEGRAL_TOLERANCE && variable->value < 1 - INTEGRAL_TOLERANCE;
}

/* How far the value is from 0 or 1. */
static inline double fractionality(const Variable *variable)
{
    return variable->value < 0.5 ? variable->value : 1.0 - variable->value;
}

static inline int edge_other(const Edge *edge, int node)
{
    return edge->from + edge->to - node;
}

/* Whether the program rewrites this node's share of a cut by the node's degree equation. */
static inline bool cut_substitutes(const Cut *cut, const CompleteGraph *graph, int node)
{
    return cut->inner || node < graph->terminals;
}

#endif

/*
 * One model for every function. There are `path_count` paths; path i runs from node 2i to node
 * 2i + 1. These are the terminals, and the nodes after them are the sites. A round trip has its
 * finish at the place of its start. A free finish is a node that every leg reaches at no cost.
 *
 * A node's prize and service count once if it is on the route, as terminals always are.
 */
#ifndef ORIENTEERING_PROBLEM_H
#define ORIENTEERING_PROBLEM_H

#include <math.h>

#include "core/geodesy.h"
#include "core/host.h"

#define MAX_POINTS 5000000
#define MAX_DIMENSIONS 64
#define MAX_MATRIX_VERTICES 10000
#define MAX_PATHS 1000

#define START 0
#define FINISH 1

typedef enum {
    GOAL_PRIZE, /* orienteering: the most prize within `budget`; one path */
    GOAL_QUOTA  /* k-TSP: the least length that collects `quota`; no matrix, rounding or service */
} Goal;

typedef enum {
    SPACE_FLAT,
    SPACE_SPHEROID,
    SPACE_MATRIX
} Space;

typedef struct {
    Goal goal;
    double budget; /* may be infinite */
    double quota;

    int node_count;
    int path_count;
    bool free_finish; /* one path only; FINISH then holds a copy of START's place */

    double *prize;   /* finite, not negative */
    double *service; /* NULL when there is none */
    bool *required;  /* NULL when no site is */

    Space space;
    bool round_legs;
    double speed; /* a leg costs its length divided by this */

    /* Flat: the points. Spheroid: spheroid_embed of each, then its height if it has one. */
    int dimensions;
    double *coordinates;

    const Spheroid *spheroid;
    double *lon_lat;

    /* matrix[from * vertex_count + to], INFINITY for an absent pair, 0 on the diagonal. */
    int vertex_count;
    const double *matrix;
    int *vertex; /* of each node */
} Problem;

static inline int problem_first_site(const Problem *problem)
{
    return 2 * problem->path_count;
}

static inline int problem_site_count(const Problem *problem)
{
    return problem->node_count - problem_first_site(problem);
}

static inline bool problem_is_start(const Problem *problem, int node)
{
    return node < problem_first_site(problem) && node % 2 == START;
}

static inline bool problem_is_finish(const Problem *problem, int node)
{
    return node < problem_first_site(problem) && node % 2 == FINISH;
}

static inline const double *problem_point(const Problem *problem, int node)
{
    return problem->coordinates + (size_t)node * (size_t)problem->dimensions;
}

static inline double problem_service(const Problem *problem, int node)
{
    return problem->service ? problem->service[node] : 0;
}

static inline bool problem_requires(const Problem *problem, int node)
{
    return problem->required && problem->required[node];
}

/* Whether the triangle inequality holds, up to floating-point rounding. */
static inline bool problem_is_metric(const Problem *problem)
{
    return problem->space != SPACE_MATRIX && !problem->round_legs;
}

static inline double squared_distance(const double *a, const double *b, int dimensions)
{
    double sum = 0;
    for (int axis = 0; axis < dimensions; axis++)
        sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
    return sum;
}

/* The straight line between two nodes' coordinates. Not for a matrix. */
static inline double problem_chord(const Problem *problem, int a, int b)
{
    return sqrt(squared_distance(problem_point(problem, a), problem_point(problem, b),
                                 problem->dimensions));
}

/* What a leg of this length costs. */
static inline double problem_cost_of(const Problem *problem, double length)
{
    return (problem->round_legs ? floor(length + 0.5) : length) / problem->speed;
}

/* The exact cost of a leg, without service; INFINITY if absent. Only a matrix is directed. */
double problem_leg(const Problem *problem, int from, int to);

/* The work of one problem_leg. */
uint64_t problem_leg_ticks(const Problem *problem);

/* No leg whose chord is at least `chord` costs less, bar one into a free finish. Monotone. */
double problem_leg_floor(const Problem *problem, double chord);

/* Adds a margin for rounding: no route that is measured within `length` is really longer. */
double problem_loosen(const Problem *problem, double length);

static inline double problem_loose_budget(const Problem *problem)
{
    return problem_loosen(problem, problem->budget);
}

/* The same margin the other way: no route of this exact length is measured as shorter. */
double problem_least_measure(const Problem *problem, double length);

/* Whether two nodes are at exactly one place. */
bool problem_same_place(const Problem *problem, int a, int b);

/* The largest finite cost in the matrix. */
double problem_dearest_entry(Host *host, const Problem *problem);

/* The problem on `nodes`, terminals first, with arrays of its own; the matrix is shared. */
Problem problem_subset(Host *host, const Problem *problem, const int *nodes, int count);

#endif

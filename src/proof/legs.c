#include "proof/legs.h"

/* Stops may share vertices, so there can be more of them than a matrix has rows. */
#define MAX_SCANNED_NODES (2 * MAX_MATRIX_VERTICES)
/* A k-d tree is quick with this many axes, and geography with altitudes needs them all. */
#define MIN_KEPT_AXES 4
/* A pair takes two reads, and one of them goes down a column of the matrix. */
#define MATRIX_PAIR_TICKS 8

bool legs_are_searchable(const Problem *problem)
{
    return problem->space != SPACE_MATRIX || problem->node_count <= MAX_SCANNED_NODES;
}

static void mark_widest_axes(Host *host, const Problem *problem, int axes, bool *kept)
{
    Keyed spread[MAX_DIMENSIONS] = {{0}};
    for (int node = 1; node < problem->node_count; node++) {
        for (int axis = 0; axis < problem->dimensions; axis++)
            spread[axis].key -=
                fabs(problem_point(problem, node)[axis] - problem_point(problem, node / 2)[axis]);
        host_work(host, (uint64_t)problem->dimensions);
    }
    for (int axis = 0; axis < problem->dimensions; axis++)
        spread[axis].item = axis;
    sort_keyed(host, spread, (size_t)problem->dimensions);
    for (int rank = 0; rank < axes; rank++)
        kept[spread[rank].item] = true;
}

/* The axes keep their order, so that a rounded sum of squares cannot pass the full one. */
static double *project(Host *host, const Problem *problem, int axes)
{
    bool kept[MAX_DIMENSIONS] = {false};
    mark_widest_axes(host, problem, axes, kept);
    double *projected = HOST_NEW(host, double, axes *(size_t)problem->node_count);
    double *next = projected;
    for (int node = 0; node < problem->node_count; node++) {
        for (int axis = 0; axis < problem->dimensions; axis++)
            if (kept[axis])
                *next++ = problem_point(problem, node)[axis];
        host_work(host, (uint64_t)problem->dimensions);
    }
    return projected;
}

/* A query opens about twice as many leaves with each further axis. */
static double scan_cost(int count, int axes)
{
    return fmin(count, ldexp(8, axes)) * count * (12 + axes);
}

Legs legs_new(Host *host, const Problem *problem, double scan_ticks)
{
    Legs legs = {.host = host, .problem = problem};
    legs.node = HOST_NEW(host, int, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        if (node != FINISH || !problem_has_free_finish(problem))
            legs.node[legs.count++] = node;
    if (problem->space == SPACE_NETWORK)
        legs.near = hub_labels_nearest(host, problem->labels, problem->vertex, legs.node,
                                       legs.count, NETWORK_NEAREST_LEGS, EITHER_LABEL);
    if (problem->space == SPACE_MATRIX || problem->space == SPACE_NETWORK)
        return legs;

    int axes = problem->dimensions;
    while (axes > MIN_KEPT_AXES && scan_cost(legs.count, axes) > scan_ticks)
        axes--;
    if (axes < problem->dimensions) {
        double *projected = project(host, problem, axes);
        legs.tree = kdtree_build(host, projected, axes, legs.node, legs.count);
        host_free(host, projected);
    } else {
        legs.tree = kdtree_build(host, problem->coordinates, axes, legs.node, legs.count);
    }
    for (int slot = 0; slot < legs.count; slot++) {
        legs.node[slot] = legs.tree->items[slot];
        legs.tree->items[slot] = slot;
    }
    return legs;
}

double legs_lower_bound(const Legs *legs, int a, int b)
{
    const Problem *problem = legs->problem;
    if (!legs->tree)
        return fmin(legs_reduced_cost(legs, a, b), legs_reduced_cost(legs, b, a));
    return problem_leg_lower_bound(
        problem,
        sqrt(squared_distance(legs_point(legs, a), legs_point(legs, b), legs->tree->dimensions)));
}

int legs_nearest(const Legs *legs, int slot, int wanted, Keyed *nearest)
{
    int count = 0;
    if (legs->near) {
        const Keyed *row = legs->near + (size_t)slot * NETWORK_NEAREST_LEGS;
        for (; count < wanted && count < NETWORK_NEAREST_LEGS && row[count].item >= 0; count++)
            nearest[count] =
                (Keyed){row[count].key / problem_speed(legs->problem), row[count].item};
        return count;
    }
    if (!legs->tree) {
        for (int other = 0; other < legs->count; other++)
            if (other != slot)
                count = keep_least(nearest, count, wanted,
                                   (Keyed){legs_lower_bound(legs, slot, other), other});
        host_work(legs->host, (uint64_t)legs->count * MATRIX_PAIR_TICKS);
        return count;
    }

    Keyed found[MAX_NEAREST_LEGS + 1];
    int found_count = kdtree_nearest(legs->tree, legs_point(legs, slot), wanted + 1, found);
    for (int i = 0; i < found_count && count < wanted; i++)
        if (found[i].item != slot)
            nearest[count++] =
                (Keyed){problem_leg_lower_bound(legs->problem, sqrt(found[i].key)), found[i].item};
    return count;
}

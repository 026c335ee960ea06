/* Quick distances for the fleet search, from a table of all pairs if the problem is small. */
#ifndef ORIENTEERING_SEARCH_FLEET_DISTANCES_H
#define ORIENTEERING_SEARCH_FLEET_DISTANCES_H

#include "model/problem.h"

/* The length of an absent leg. Real legs are at most 1e150, and no sum of these overflows. */
#define ABSENT 1e170

typedef struct {
    const Problem *problem;
    bool symmetric; /* Every leg between two sites is as long in both directions. */
    bool
        has_mileage; /* Mileage differs from distance, and some vehicle limits it or pays for it. */
    uint64_t ticks;  /* the work of one distances_get */

    /*
     * The tables are NULL if there would be too many pairs. Nodes at one place share a row and a
     * column. With `has_mileage`, the mileage follows each distance, and columns count in twos.
     */
    double *outward, *inward;
    bool is_rough; /* They hold arcs in place of geodesics. */
    int *column;   /* by node */
    size_t places;

    const double *plane; /* x and y of each node, or NULL */
} Distances;

Distances distances_new(Host *host, const Problem *problem);

/* The result is finite. It is exact, except on a spheroid, where it may be slightly too long. */
double distances_compute(const Distances *distances, int from, int to);

/* Puts geodesics into a rough table, if that takes no more than so many seconds. */
void distances_refine(Host *host, Distances *distances, double seconds);

/* The legs from a node, by column. */
static inline const double *distances_from(const Distances *distances, int node)
{
    return distances->outward + (size_t)distances->column[node] * distances->places;
}

/* The legs into a node, by column. */
static inline const double *distances_into(const Distances *distances, int node)
{
    return distances->inward + (size_t)distances->column[node] * distances->places;
}

static inline double distances_get(const Distances *distances, int from, int to)
{
    if (distances->outward)
        return distances_from(distances, from)[distances->column[to]];
    int first_site = problem_first_site(distances->problem);
    if (!distances->plane || from < first_site || to < first_site)
        return distances_compute(distances, from, to);
    return sqrt(squared_distance(distances->plane + 2 * (size_t)from,
                                 distances->plane + 2 * (size_t)to, 2));
}

/* The same distance, but quicker for many legs into one node. */
static inline double distances_get_into(const Distances *distances, int from, int to)
{
    return distances->inward ? distances_into(distances, to)[distances->column[from]]
                             : distances_get(distances, from, to);
}

/* This is only for legs that have a mileage of their own. */
static inline double distances_mileage(const Distances *distances, int from, int to)
{
    if (distances->outward)
        return distances_from(distances, from)[distances->column[to] + 1];
    double mileage = problem_mileage(distances->problem, from, to);
    return mileage < ABSENT ? mileage : ABSENT;
}

#endif

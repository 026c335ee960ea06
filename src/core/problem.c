#include "core/problem.h"

#include <float.h>
#include <string.h>

static double length_between(const Problem *problem, int from, int to)
{
    if (problem->space == SPACE_FLAT)
        return problem_chord(problem, from, to);
    if (problem->space == SPACE_MATRIX)
        return problem->matrix[(size_t)problem->vertex[from] * (size_t)problem->vertex_count +
                               (size_t)problem->vertex[to]];

    double ground = spheroid_distance(problem->spheroid, problem->lon_lat + 2 * (size_t)from,
                                      problem->lon_lat + 2 * (size_t)to);
    if (problem->dimensions == 3)
        return ground;
    double climb = problem_point(problem, to)[3] - problem_point(problem, from)[3];
    return sqrt(climb * climb + ground * ground);
}

double problem_leg(const Problem *problem, int from, int to)
{
    if (problem->free_finish && (to == FINISH || from == FINISH))
        return 0;
    return problem_cost_of(problem, length_between(problem, from, to));
}

uint64_t problem_leg_ticks(const Problem *problem)
{
    return problem->space == SPACE_SPHEROID ? GEODESIC_TICKS : 5 + (uint64_t)problem->dimensions;
}

static double geodesic_error(const Problem *problem)
{
    return problem->space == SPACE_SPHEROID ? GEODESIC_SLACK : 0;
}

double problem_leg_floor(const Problem *problem, double chord)
{
    if (problem->space == SPACE_MATRIX)
        return 0;
    if (problem->space == SPACE_SPHEROID)
        chord = fmax(0, chord * (1 - 4 * DBL_EPSILON) - geodesic_error(problem));
    return problem_cost_of(problem, chord);
}

double problem_loosen(const Problem *problem, double length)
{
    double roundings = 2.0 * problem->node_count + problem->dimensions + 8;
    return length * (1 + roundings * DBL_EPSILON) +
           geodesic_error(problem) * problem->node_count / problem->speed;
}

double problem_least_measure(const Problem *problem, double length)
{
    return length - (problem_loosen(problem, length) - length);
}

bool problem_same_place(const Problem *problem, int a, int b)
{
    if (problem->space == SPACE_MATRIX)
        return problem->vertex[a] == problem->vertex[b];
    for (int axis = 0; axis < problem->dimensions; axis++)
        if (problem_point(problem, a)[axis] != problem_point(problem, b)[axis])
            return false;
    if (problem->space == SPACE_FLAT)
        return true;
    const double *first = problem->lon_lat + 2 * (size_t)a;
    const double *second = problem->lon_lat + 2 * (size_t)b;
    return first[0] == second[0] && first[1] == second[1];
}

double problem_dearest_entry(Host *host, const Problem *problem)
{
    size_t count = (size_t)problem->vertex_count;
    double dearest = 0;
    for (size_t from = 0; from < count; from++) {
        for (const double *cost = problem->matrix + from * count, *end = cost + count; cost < end;
             cost++)
            dearest = *cost > dearest && *cost < INFINITY ? *cost : dearest;
        host_work(host, count);
    }
    return dearest;
}

static void *gather(Host *host, const void *source, size_t size, const int *nodes, int count)
{
    if (!source)
        return NULL;
    char *target = host_alloc(host, (size_t)count, size);
    for (int i = 0; i < count; i++) {
        memcpy(target + (size_t)i * size, (const char *)source + (size_t)nodes[i] * size, size);
        host_work(host, 8);
    }
    return target;
}

Problem problem_subset(Host *host, const Problem *problem, const int *nodes, int count)
{
    size_t point_size = (size_t)problem->dimensions * sizeof(double);
    Problem subset = *problem;
    subset.node_count = count;
    subset.prize = gather(host, problem->prize, sizeof(double), nodes, count);
    subset.service = gather(host, problem->service, sizeof(double), nodes, count);
    subset.required = gather(host, problem->required, sizeof(bool), nodes, count);
    subset.coordinates = gather(host, problem->coordinates, point_size, nodes, count);
    subset.lon_lat = gather(host, problem->lon_lat, 2 * sizeof(double), nodes, count);
    subset.vertex = gather(host, problem->vertex, sizeof(int), nodes, count);
    return subset;
}

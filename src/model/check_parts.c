#include "model/check_parts.h"

static void check_groups_and_required(Host *host, const Problem *problem, const bool *seen)
{
    bool *group_seen = HOST_NEW(host, bool, problem->group_count);
    int first = 2 * problem->vehicle_count;
    for (int site = first; problem->group && site < problem->node_count; site++) {
        if (seen[site] && problem->group[site] != NO_GROUP) {
            verify(host, !group_seen[problem->group[site]], "a group served twice");
            group_seen[problem->group[site]] = true;
        }
    }
    for (int site = first; problem->required && site < problem->node_count; site++) {
        bool grouped = problem->group && problem->group[site] != NO_GROUP;
        bool served = grouped ? group_seen[problem->group[site]] : seen[site];
        verify(host, served || !problem->required[site] || problem->goal == GOAL_PROFIT,
               "a required stop left out");
    }
    host_free(host, group_seen);
}

void check_visits(Host *host, const Problem *problem, const Solution *solution)
{
    bool *seen = HOST_NEW(host, bool, problem->node_count);
    int terminals = 0;
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        verify(host, node >= 0 && node < problem->node_count, "an unknown stop");
        verify(host, !seen[node], "a stop visited twice");
        seen[node] = true;
        if (node < 2 * problem->vehicle_count)
            verify(host, node == terminals++, "ends out of order");
        else
            verify(host, terminals % 2 == 1, "a stop outside every path");
        host_work(host, 5);
    }
    verify(host, terminals == 2 * problem->vehicle_count, "a missing end");
    check_groups_and_required(host, problem, seen);
    host_free(host, seen);
}

double check_leg(const Problem *problem, size_t from, size_t to)
{
    if (problem->space == SPACE_MATRIX)
        return problem->matrix[(size_t)problem->vertex_count * (size_t)problem->vertex[from] +
                               (size_t)problem->vertex[to]];
    if (problem->space == SPACE_NETWORK)
        return hub_labels_cost(problem->labels, problem->vertex[from], problem->vertex[to]);

    size_t dimensions = (size_t)problem->dimensions;
    size_t axis = 0;
    double squares = 0;
    if (problem->space == SPACE_SPHEROID) {
        double ground = spheroid_distance(problem->spheroid, &problem->lon_lat[2 * from],
                                          &problem->lon_lat[2 * to]);
        if (dimensions == 3)
            return ground;
        squares = ground * ground;
        axis = 3;
    }
    for (; axis < dimensions; axis++) {
        double step = problem->coordinates[from * dimensions + axis] -
                      problem->coordinates[to * dimensions + axis];
        squares += step * step;
    }
    return sqrt(squares);
}

double check_mileage(const Problem *problem, size_t from, size_t to, double leg)
{
    if (problem->space == SPACE_NETWORK && problem->labels->lengths[LABEL_OUT])
        return hub_labels_length(problem->labels, problem->vertex[from], problem->vertex[to]);
    if (!problem->mileage)
        return leg;
    return problem->mileage[(size_t)problem->vertex_count * (size_t)problem->vertex[from] +
                            (size_t)problem->vertex[to]];
}

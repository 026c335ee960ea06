#include "search/fleet/distances.h"

#include "base/sort.h"
#include "model/features.h"

/*
 * A table of more places would take longer to fill than it saves. Straight lines are quick to
 * compute, whereas a column of a large matrix is slow to read.
 */
#define MAX_MATRIX_PLACES 4000
#define MAX_OTHER_PLACES 1500

/* The tables leave most of the free memory to the rest of the call. */
#define MEMORY_SHARE 0.25

/* So many distances fill a line of the cache. */
#define LINE_ENTRIES 8

/* A square of this side stays in the cache while it is transposed. */
#define TILE 32

/* Up to this sine of half its angle, about 1,300 km on the Earth, an arc stands for a geodesic. */
#define MAX_ARC_SINE 0.1

/* No geodesic bends more than a meridian does at the equator, so that arc is never too short. */
static double arc_above_geodesic(const Problem *problem, int from, int to)
{
    const double *a = problem_point(problem, from);
    const double *b = problem_point(problem, to);
    const Spheroid *spheroid = problem->spheroid;
    double chord = sqrt(squared_distance(a, b, 3));
    double sine = chord * spheroid->major / (2 * spheroid->minor * spheroid->minor);
    if (sine > MAX_ARC_SINE || chord == 0)
        return problem_distance(problem, from, to);
    /* This is the series of the arcsine, with the second term raised to cover the rest. */
    double ground = chord * (1 + sine * sine * (1.0 / 6 + sine * sine / 12)) + GEODESIC_SLACK;
    return problem->dimensions == 3 ? ground
                                    : sqrt(ground * ground + (a[3] - b[3]) * (a[3] - b[3]));
}

double distances_compute(const Distances *distances, int from, int to)
{
    const Problem *problem = distances->problem;
    if (problem->space == SPACE_SPHEROID && !problem_is_free(problem, from) &&
        !problem_is_free(problem, to))
        return arc_above_geodesic(problem, from, to);
    double distance = problem_distance(problem, from, to);
    return distance < ABSENT ? distance : ABSENT;
}

/* Numbers the places in `column`, and writes one node of each to `nodes`. Returns their count. */
static int number_places(Host *host, const Problem *problem, int *column, int *nodes)
{
    int *first_at_vertex = HOST_NEW(host, int, problem->matrix ? problem->vertex_count : 0);
    int count = 0;
    int free_place = -1;
    for (int node = 0; node < problem->node_count; node++) {
        int place = count;
        if (problem_is_free(problem, node)) {
            place = free_place = free_place < 0 ? count : free_place;
        } else if (problem->matrix) {
            int *first = &first_at_vertex[problem->vertex[node]];
            *first = *first > 0 ? *first : count + 1;
            place = *first - 1;
        } else if (node < problem_first_site(problem)) {
            for (place = 0; place < count; place++)
                if (place != free_place && problem_same_place(problem, nodes[place], node))
                    break;
            host_work(host, 3 * (uint64_t)place);
        }
        column[node] = place;
        if (place == count)
            nodes[count++] = node;
        host_work(host, 4);
    }
    host_free(host, first_at_vertex);
    return count;
}

static double separation(const Distances *distances, int a, int b)
{
    return distances_get(distances, a, b) +
           (distances->symmetric ? 0 : distances_get(distances, b, a));
}

static int farthest_from(const Distances *distances, int node, const Keyed *nodes, size_t count)
{
    Keyed farthest = {0, node};
    for (size_t i = 0; i < count; i++) {
        double distance = separation(distances, node, nodes[i].item);
        farthest = distance > farthest.key ? (Keyed){distance, nodes[i].item} : farthest;
    }
    return farthest.item;
}

/*
 * Sorts nodes along the line between two that are far apart, and then each half likewise. Near
 * places then share lines of the processor's cache, which the search mostly waits for.
 */
/* NOLINTNEXTLINE(misc-no-recursion): the logarithm of the count bounds the depth */
static void sort_by_place(Host *host, const Distances *distances, Keyed *nodes, size_t count)
{
    if (count <= LINE_ENTRIES)
        return;
    int one = farthest_from(distances, nodes->item, nodes, count);
    int other = farthest_from(distances, one, nodes, count);
    for (size_t i = 0; i < count; i++)
        nodes[i].key =
            separation(distances, one, nodes[i].item) - separation(distances, other, nodes[i].item);
    host_work(host, 8 * count * distances->ticks);
    sort_keyed(host, nodes, count);
    size_t half = (count / 2 + LINE_ENTRIES - 1) / LINE_ENTRIES * LINE_ENTRIES;
    sort_by_place(host, distances, nodes, half);
    sort_by_place(host, distances, nodes + half, count - half);
}

static void renumber_places(Host *host, Distances *distances, int *nodes)
{
    Keyed *sorted = HOST_NEW(host, Keyed, distances->places);
    int *renumbered = HOST_NEW(host, int, distances->places);
    for (size_t place = 0; place < distances->places; place++)
        sorted[place].item = nodes[place];
    sort_by_place(host, distances, sorted, distances->places);
    for (size_t place = 0; place < distances->places; place++)
        renumbered[distances->column[nodes[place] = sorted[place].item]] = (int)place;
    for (int node = 0; node < distances->problem->node_count; node++)
        distances->column[node] = renumbered[distances->column[node]];
    host_free(host, renumbered);
    host_free(host, sorted);
}

static void copy_matrix_row(const Problem *problem, const double *matrix, int from,
                            const int *nodes, size_t count, double *row, size_t stride)
{
    const double *costs = matrix + (size_t)problem->vertex[from] * (size_t)problem->vertex_count;
    for (size_t to = 0; to < count; to++) {
        double cost = problem_is_free(problem, nodes[to]) ? 0 : costs[problem->vertex[nodes[to]]];
        row[to * stride] = cost < ABSENT ? cost : ABSENT;
    }
}

static double *tabulate(Host *host, const Distances *distances, const int *nodes, size_t stride)
{
    const Problem *problem = distances->problem;
    size_t count = distances->places;
    double *table = HOST_NEW(host, double, count *count *stride);
    for (size_t from = 0; from < count; from++) {
        double *row = table + from * count * stride;
        if (problem_is_free(problem, nodes[from]))
            continue;
        if (problem->matrix && !problem->round_legs) {
            copy_matrix_row(problem, problem->matrix, nodes[from], nodes, count, row, stride);
            if (distances->has_mileage)
                copy_matrix_row(problem, problem->mileage, nodes[from], nodes, count, row + 1, 2);
            host_work(host, 3 * count * stride);
            continue;
        }
        for (size_t to = 0; to < count; to++) {
            row[to * stride] = distances_get(distances, nodes[from], nodes[to]);
            if (distances->has_mileage)
                row[2 * to + 1] = distances_mileage(distances, nodes[from], nodes[to]);
        }
        host_work(host, (2 + distances->ticks) * count * stride);
    }
    return table;
}

/* Returns whether the table is symmetric. If `transposed` is not NULL, it is filled. */
static bool transpose(Host *host, const double *table, size_t count, size_t stride,
                      double *transposed)
{
    bool symmetric = true;
    for (size_t first = 0; first < count && (symmetric || transposed); first += TILE) {
        size_t end = first + TILE < count ? first + TILE : count;
        for (size_t from = 0; from < count; from++) {
            for (size_t to = first; to < end; to++) {
                for (size_t part = 0; part < stride; part++) {
                    double value = table[(from * count + to) * stride + part];
                    size_t mirror = (to * count + from) * stride + part;
                    symmetric &= value == table[mirror];
                    if (transposed)
                        transposed[mirror] = value;
                }
            }
        }
        host_work(host, 2 * count * TILE * stride);
    }
    return symmetric;
}

static void add_tables(Host *host, Distances *distances, int *nodes)
{
    renumber_places(host, distances, nodes);
    size_t stride = distances->has_mileage ? 2 : 1;
    double *table = tabulate(host, distances, nodes, stride);
    distances->symmetric =
        distances->symmetric || transpose(host, table, distances->places, stride, NULL);
    distances->outward = distances->inward = table;
    distances->is_rough = distances->problem->space == SPACE_SPHEROID;
    if (!distances->symmetric) {
        double *transposed = HOST_NEW(host, double, distances->places * distances->places * stride);
        transpose(host, table, distances->places, stride, transposed);
        distances->inward = transposed;
    }
    for (int node = 0; node < distances->problem->node_count; node++)
        distances->column[node] *= (int)stride;
    distances->ticks = 1 + distances->places / 1000;
}

Distances distances_new(Host *host, const Problem *problem)
{
    bool in_plane = problem->space == SPACE_FLAT && problem->dimensions == 2;
    bool straight = problem->space == SPACE_FLAT || problem->space == SPACE_SPHEROID;
    Distances distances = {.problem = problem,
                           .symmetric = straight,
                           .has_mileage = problem_features(problem) & FEATURE_OWN_MILEAGE,
                           .ticks = in_plane   ? 3
                                    : straight ? 12
                                               : 5 + problem_leg_ticks(problem),
                           .column = HOST_NEW(host, int, problem->node_count),
                           .plane = in_plane ? problem->coordinates : NULL};
    int *nodes = HOST_NEW(host, int, problem->node_count);
    distances.places = (size_t)number_places(host, problem, distances.column, nodes);
    double bytes = (straight ? 1.0 : 2.0) * (distances.has_mileage ? 2 : 1) * sizeof(double) *
                   (double)distances.places * (double)distances.places;
    if (distances.places <= (problem->matrix ? MAX_MATRIX_PLACES : MAX_OTHER_PLACES) &&
        bytes <= MEMORY_SHARE * (double)host_memory_left(host))
        add_tables(host, &distances, nodes);
    host_free(host, nodes);
    return distances;
}

void distances_refine(Host *host, Distances *distances, double seconds)
{
    const Problem *problem = distances->problem;
    size_t count = distances->places;
    uint64_t ticks = problem_leg_ticks(problem);
    if (!distances->is_rough || (double)(count * count * ticks) / 2 > seconds * TICKS_PER_SECOND)
        return;
    int *nodes = HOST_NEW(host, int, count);
    for (int node = 0; node < problem->node_count; node++)
        nodes[distances->column[node]] = node;
    for (size_t from = 0; from < count; from++) {
        for (size_t to = 0; to < from; to++)
            distances->outward[from * count + to] = distances->outward[to * count + from] =
                problem_distance(problem, nodes[from], nodes[to]);
        host_work(host, from * ticks);
    }
    distances->is_rough = false;
    host_free(host, nodes);
}

/*
 * One search from each place gives the exact matrix, but 5,000 searches through a million vertices
 * take ten minutes. A good route nearly always goes on to one of the few dozen nearest places, so
 * each search is cut off when its share of the time is spent. The entries that it did not reach are
 * then fenced in from both sides.
 *
 * From above, by paths over a sparse graph of the places. Its arcs lead to each place's nearest
 * ones, and across every border of the places' Voronoi cells, which joins up distant clusters
 * (Mehlhorn, 1988).
 *
 * From below, by the radius that the search had reached, and by the triangle inequality over a few
 * landmarks L, from and to which all is known (Goldberg and Harrelson, 2005):
 *
 *     cost(i, j) >= cost(L, j) - cost(L, i)        cost(i, j) >= cost(i, L) - cost(j, L)
 *
 * A route that fits the upper costs is valid, and a bound for the lower costs is true.
 */
#include "graph/rows.h"

#include "base/array.h"
#include "graph/dijkstra.h"
#include "graph/labelling.h"

/*
 * Eight directions bound a long leg in the plane to within a tenth. Each takes two full searches.
 */
#define MAX_LANDMARKS 8
#define MIN_LANDMARKS 2 /* a route's own ends, however short the time */

/* With the bridges, enough for paths that are a few percent longer than the shortest. */
#define NEAREST_ARCS 6

/* Far more than the rounding in a path's cost, which a difference of two must allow for. */
#define ROUNDING_MARGIN 1e-9

typedef struct {
    Host *host;
    const Endpoints *endpoints;
    size_t count;
    int reachable; /* the places that are vertices */
    int *place_at; /* each vertex, plus 1; 0 for none */
    Dijkstra search;
    double *upper, *lower;
    double *radius; /* of each row; INFINITY if it is complete */

    ArcPair *arcs;
    int arc_count, arc_capacity;

    int landmarks[MAX_LANDMARKS];
    double *landmark_costs[MAX_LANDMARKS][2]; /* by heading, for each place */
    int landmark_count;
} Rows;

static void add_arc(Rows *rows, int from, int to, double cost)
{
    ARRAY_RESERVE(rows->host, rows->arcs, rows->arc_capacity, (size_t)rows->arc_count + 1);
    rows->arcs[rows->arc_count++] = (ArcPair){{from, to}, {cost, INFINITY}};
}

static void set_infinite(Host *host, double *costs, size_t count)
{
    for (size_t i = 0; i < count; i++)
        costs[i] = INFINITY;
    host_work(host, count);
}

/* Returns the radius that it reached by the deadline, or INFINITY if it found all there is. */
static double search_from(Rows *rows, int place, Heading heading, double deadline, double *costs)
{
    set_infinite(rows->host, costs, rows->count);
    costs[place] = 0;
    if (rows->endpoints->vertices[place] == NO_VERTEX)
        return INFINITY;
    dijkstra_begin(&rows->search, rows->endpoints->vertices[place]);
    for (int found = 0; found < rows->reachable;) {
        int vertex = dijkstra_settle(&rows->search, &rows->endpoints->digraphs[heading]);
        if (vertex == NO_VERTEX)
            break;
        double cost = rows->search.cost[vertex];
        if (rows->place_at[vertex]) {
            costs[rows->place_at[vertex] - 1] = cost;
            if (found++ <= NEAREST_ARCS && heading == OUTWARD)
                add_arc(rows, place, rows->place_at[vertex] - 1, cost);
        }
        if (host_now(rows->host) > deadline && found < rows->reachable)
            return cost;
    }
    return INFINITY;
}

/* The terminals, and then each time the place that is farthest from all landmarks so far. */
static int next_landmark(const Rows *rows, const double *nearest)
{
    for (int i = 0; i < rows->endpoints->terminal_count; i++)
        if (nearest[rows->endpoints->terminals[i]] >= 0)
            return rows->endpoints->terminals[i];
    int farthest = 0;
    for (int place = 1; place < (int)rows->count; place++)
        farthest = nearest[place] > nearest[farthest] ? place : farthest;
    return farthest;
}

static void measure_landmarks(Rows *rows, double deadline)
{
    Host *host = rows->host;
    double *nearest = HOST_NEW(host, double, rows->count); /* -1 where no landmark is wanted */
    for (size_t place = 0; place < rows->count; place++)
        nearest[place] = rows->endpoints->vertices[place] == NO_VERTEX ? -1 : INFINITY;
    while (rows->landmark_count < MAX_LANDMARKS && rows->landmark_count < rows->reachable &&
           (rows->landmark_count < MIN_LANDMARKS || host_now(host) < deadline)) {
        int landmark = rows->landmarks[rows->landmark_count] = next_landmark(rows, nearest);
        double **costs = rows->landmark_costs[rows->landmark_count++];
        for (Heading heading = OUTWARD; heading <= INWARD; heading++) {
            costs[heading] = HOST_NEW(host, double, rows->count);
            search_from(rows, landmark, heading, INFINITY, costs[heading]);
        }
        for (size_t place = 0; place < rows->count; place++)
            nearest[place] =
                fmin(nearest[place], fmin(costs[OUTWARD][place], costs[INWARD][place]));
        nearest[landmark] = -1;
    }
}

/* Leaves in `via` of each vertex its nearest place, in this heading. */
static void find_cells(const Rows *rows, Heading heading, Dijkstra *search)
{
    const Digraph *graph = &rows->endpoints->digraphs[heading];
    dijkstra_clear(search);
    for (int place = 0; place < (int)rows->count; place++)
        if (rows->endpoints->vertices[place] != NO_VERTEX)
            dijkstra_offer(search, rows->endpoints->vertices[place], 0, place);
    for (int vertex = 0; (vertex = dijkstra_take(search)) != NO_VERTEX;) {
        for (int i = graph->first[vertex]; i < graph->first[vertex + 1]; i++) {
            dijkstra_offer(search, graph->arcs[i].head, search->cost[vertex] + graph->arcs[i].cost,
                           search->via[vertex]);
            host_work(rows->host, 20);
        }
    }
}

/* The cheapest bridge between each two cells is found in `lower`, which is not yet in use. */
static void add_bridges(Rows *rows)
{
    const Digraph *graph = &rows->endpoints->digraphs[OUTWARD];
    Dijkstra *from = &rows->search;
    Dijkstra to = dijkstra_new(rows->host, graph->vertex_count);
    find_cells(rows, OUTWARD, from);
    find_cells(rows, INWARD, &to);
    for (size_t place = 0; place < rows->count; place++)
        set_infinite(rows->host, rows->lower + place * rows->count, rows->count);
    for (int vertex = 0; vertex < graph->vertex_count; vertex++) {
        for (int i = graph->first[vertex]; i < graph->first[vertex + 1]; i++) {
            int head = graph->arcs[i].head;
            double cost = from->cost[vertex] + graph->arcs[i].cost + to.cost[head];
            if (cost < INFINITY && from->via[vertex] != to.via[head]) {
                double *bridge =
                    rows->lower + (size_t)from->via[vertex] * rows->count + (size_t)to.via[head];
                *bridge = fmin(*bridge, cost);
            }
            host_work(rows->host, 6);
        }
    }
    dijkstra_free(&to);

    for (size_t place = 0; place < rows->count; place++) {
        for (size_t other = 0; other < rows->count; other++)
            if (rows->lower[place * rows->count + other] < INFINITY)
                add_arc(rows, (int)place, (int)other,
                        fmin(rows->lower[place * rows->count + other],
                             rows->upper[place * rows->count + other]));
        host_work(rows->host, rows->count);
    }
}

/* Between a landmark and any place, both bounds come to the exact cost but for the margin. */
static void apply_landmark(const Rows *rows, int index, size_t place, double *upper, double *lower)
{
    const double *from = rows->landmark_costs[index][OUTWARD];
    const double *to = rows->landmark_costs[index][INWARD];
    double from_here = from[place];
    double to_here = to[place];
    for (size_t other = 0; other < rows->count; other++) {
        /* Where both costs are infinite the difference is NaN, which wins no comparison. */
        double ahead = from[other] * (1 - ROUNDING_MARGIN) - from_here;
        double behind = to_here * (1 - ROUNDING_MARGIN) - to[other];
        double through = to_here + from[other];
        double least = ahead > lower[other] ? ahead : lower[other];
        lower[other] = behind > least ? behind : least;
        upper[other] = through < upper[other] ? through : upper[other];
    }
    host_work(rows->host, 2 * rows->count);
}

/* Writes the shortest paths of the sparse graph to `lower`, which is not yet in use. */
static void close_sparse_graph(Rows *rows)
{
    Host *host = rows->host;
    HostMark mark = host_mark(host);
    int count = (int)rows->count;
    int *places = HOST_NEW(host, int, count);
    for (int place = 0; place < count; place++)
        places[place] = place;
    Hierarchy hierarchy;
    hierarchy_build(host, count, rows->arcs, rows->arc_count, INFINITY, &hierarchy);
    labels_fill_matrix(host, label_vertices(host, &hierarchy, places, count), count, rows->lower);
    host_release(host, mark);
}

static void fence_in_row(const Rows *rows, size_t place)
{
    double *upper = rows->upper + place * rows->count;
    double *lower = rows->lower + place * rows->count;
    double radius = rows->radius[place];
    for (size_t other = 0; other < rows->count; other++) {
        bool is_exact = upper[other] < INFINITY || radius == INFINITY;
        upper[other] = is_exact ? upper[other] : lower[other];
        lower[other] = is_exact ? upper[other] : radius;
    }
    host_work(rows->host, 2 * rows->count);
    if (radius == INFINITY)
        return;

    for (int index = 0; index < rows->landmark_count; index++)
        apply_landmark(rows, index, place, upper, lower);
    for (int index = 0; index < rows->landmark_count; index++)
        lower[rows->landmarks[index]] = rows->landmark_costs[index][INWARD][place];
    for (size_t other = 0; other < rows->count; other++)
        lower[other] = lower[other] < upper[other] ? lower[other] : upper[other];
    host_work(rows->host, rows->count);
}

static void fence_in(Rows *rows, double landmark_deadline)
{
    measure_landmarks(rows, landmark_deadline);
    for (int index = 0; index < rows->landmark_count; index++) {
        size_t place = (size_t)rows->landmarks[index];
        for (size_t other = 0; other < rows->count; other++)
            rows->upper[place * rows->count + other] = rows->landmark_costs[index][OUTWARD][other];
        rows->radius[place] = INFINITY;
    }
    add_bridges(rows);
    close_sparse_graph(rows);
    for (size_t place = 0; place < rows->count; place++)
        fence_in_row(rows, place);
}

double *rows_fill_matrix(Host *host, const Endpoints *endpoints, double seconds, double *matrix)
{
    int vertex_count = endpoints->digraphs->vertex_count;
    size_t count = (size_t)endpoints->count;
    Rows rows = {.host = host, .endpoints = endpoints, .count = count, .upper = matrix};
    /* A block that is resized keeps its place before the mark. */
    rows.lower = HOST_NEW(host, double, 0);
    HostMark mark = host_mark(host);
    rows.search = dijkstra_new(host, vertex_count);
    rows.radius = HOST_NEW(host, double, count);
    rows.place_at = HOST_NEW(host, int, vertex_count);
    for (int place = 0; place < endpoints->count; place++) {
        if (endpoints->vertices[place] != NO_VERTEX) {
            rows.place_at[endpoints->vertices[place]] = place + 1;
            rows.reachable++;
        }
    }

    bool exact = true;
    double deadline = host_now(host) + seconds;
    for (size_t place = 0; place < count; place++) {
        double now = host_now(host);
        rows.radius[place] =
            search_from(&rows, (int)place, OUTWARD,
                        now + (deadline - now) / (double)(count - place), matrix + place * count);
        exact &= rows.radius[place] == INFINITY;
    }
    if (!exact) {
        rows.lower = host_resize(host, rows.lower, count * count, sizeof(double));
        fence_in(&rows, host_now(host) + seconds / 2);
    }
    host_release(host, mark);
    return exact ? NULL : rows.lower;
}

/*
 * A window is a problem of its own: the nodes of one patch, the terminals, and the two ends of each
 * stretch of the route outside the patch, tied together. Any cycle that keeps those ties unfolds to
 * a whole route. Patches nest, so that cutting one out costs the size of its parent and not of the
 * whole, and the smallest are searched in arrays that fit the cache.
 */
#include "search/windows.h"

#include <string.h>

#include "core/sort.h"
#include "search/kick.h"

#define WINDOW_NODES 2000
#define MOST_PATCHES 16
#define PIVOT_SAMPLES 31
#define MOST_PENDING 128
#define OUTSIDE (-1)

typedef struct {
    const Problem *problem;
    const int *tied; /* NULL for the whole problem */
    int own_nodes;   /* the nodes after these are ends of stretches outside */
    Route *route;
    Totals totals; /* of the whole route */
} Window;

/* A parent window being cut up. */
typedef struct {
    const Windowing *windowing;
    Window *parent;
    int *local;  /* each node's number in the child, or OUTSIDE */
    int *nodes;  /* the reverse */
    int *places; /* by the child's number: where an end of a stretch is in the parent's route */
    Route spare;
} Cutter;

static void improve(const Windowing *windowing, Window *window, double until);

static Totals route_totals(const Ruler *ruler, const Problem *problem, const Route *route)
{
    Totals totals = {0};
    for (int place = 0; place < route->count; place++) {
        int node = route->nodes[place];
        totals.prize += problem->prize[node];
        totals.length += problem_service(problem, node);
        if (!problem_is_start(problem, node))
            totals.length += ruler_leg(ruler, problem, route->nodes[place - 1], node);
        host_work(ruler->host, 15);
    }
    return totals;
}

static void search_window(const Windowing *windowing, Window *window, double until)
{
    Graph *graph = graph_new(windowing->ruler, window->problem, window->tied);
    Walker *walker = walker_new(graph, windowing->objective, windowing->random);
    Tour *tour = &walker->tour;
    tour_load(tour, window->route);
    tour->outside = (Totals){window->totals.prize - tour->totals.prize,
                             window->totals.length - tour->totals.length};
    tour->totals = window->totals;

    walker_wake_all(walker);
    walker_descend(walker, windowing->deadline);
    kick_repeatedly(walker, &(Kicking){.most_kicks = INT64_MAX, .deadline = until});
    route_copy(window->route, &tour->route);
    window->totals = tour->totals;
}

/* Shrinks each stretch outside the patch to its ends, which join the child's `count` nodes. */
static int cut_route(Cutter *cutter, int count, Route *route, int *tied)
{
    const Route *whole = cutter->parent->route;
    int entry = OUTSIDE;
    for (int place = 0; place < whole->count; place++) {
        int node = whole->nodes[place];
        if (cutter->local[node] != OUTSIDE) {
            route->nodes[route->count++] = cutter->local[node];
            continue;
        }
        bool returns = cutter->local[whole->nodes[place + 1]] != OUTSIDE;
        if (entry != OUTSIDE && !returns)
            continue;
        int end = route->nodes[route->count++] = count++;
        cutter->nodes[end] = node;
        cutter->places[end] = place;
        tied[end] = entry == OUTSIDE ? NO_NODE : entry;
        if (entry != OUTSIDE)
            tied[entry] = end;
        entry = returns ? OUTSIDE : end;
    }
    host_work(cutter->windowing->ruler->host, 2 * (uint64_t)whole->count);
    return count;
}

static void unfold_route(Cutter *cutter, const Route *route, const int *tied)
{
    Route *whole = cutter->parent->route;
    Route *unfolded = &cutter->spare;
    unfolded->count = 0;
    for (int i = 0; i < route->count; i++) {
        int local = route->nodes[i];
        unfolded->nodes[unfolded->count++] = cutter->nodes[local];
        if (tied[local] == NO_NODE || tied[local] != route->nodes[i + 1])
            continue;
        int last = cutter->places[tied[local]];
        int step = cutter->places[local] < last ? 1 : -1;
        for (int place = cutter->places[local] + step; place != last; place += step)
            unfolded->nodes[unfolded->count++] = whole->nodes[place];
    }
    route_copy(whole, unfolded);
    host_work(cutter->windowing->ruler->host, (uint64_t)whole->count);
}

/* NOLINTNEXTLINE(misc-no-recursion): each level is several times smaller */
static void improve_patch(Cutter *cutter, const int *sites, int site_count, int stops, double until)
{
    Host *host = cutter->windowing->ruler->host;
    Window *parent = cutter->parent;
    HostMark mark = host_mark(host);
    int terminals = problem_first_site(parent->problem);
    int own = terminals + site_count;
    int most = own + 2 * (stops + terminals);
    int *tied = HOST_NEW(host, int, most);
    for (int local = 0; local < own; local++) {
        cutter->nodes[local] = local < terminals ? local : sites[local - terminals];
        cutter->local[cutter->nodes[local]] = local;
        tied[local] = NO_NODE;
    }

    Route route = {.nodes = HOST_NEW(host, int, most)};
    int count = cut_route(cutter, own, &route, tied);
    Problem problem = problem_subset(host, parent->problem, cutter->nodes, count);
    if (!problem.required)
        problem.required = HOST_NEW(host, bool, count);
    for (int local = own; local < count; local++)
        problem.required[local] = true;

    Window window = {&problem, tied, own, &route, parent->totals};
    improve(cutter->windowing, &window, until);
    unfold_route(cutter, &route, tied);
    parent->totals = window.totals;
    for (int local = 0; local < own; local++)
        cutter->local[cutter->nodes[local]] = OUTSIDE;
    host_release(host, mark);
}

/* Cuts across the widest axis, somewhere near the middle. Returns the size of the first part. */
static int split_sites(const Windowing *windowing, const Problem *problem, int *sites, int count,
                       int *spare)
{
    int sample[PIVOT_SAMPLES];
    for (int i = 0; i < PIVOT_SAMPLES; i++)
        sample[i] = sites[random_below(windowing->random, count)];

    Keyed pivot = {0};
    double widest = -1;
    int widest_axis = 0;
    int rank = PIVOT_SAMPLES / 3 + random_below(windowing->random, PIVOT_SAMPLES / 3);
    for (int axis = 0; axis < problem->dimensions; axis++) {
        Keyed sorted[PIVOT_SAMPLES];
        for (int i = 0; i < PIVOT_SAMPLES; i++)
            keep_least(sorted, i, PIVOT_SAMPLES,
                       (Keyed){problem_point(problem, sample[i])[axis], sample[i]});
        if (sorted[PIVOT_SAMPLES - 3].key - sorted[2].key > widest) {
            widest = sorted[PIVOT_SAMPLES - 3].key - sorted[2].key;
            widest_axis = axis;
            pivot = sorted[rank];
        }
    }

    /* Both parts keep their order, so that sites at one place stay consecutive. */
    int low = 0;
    for (int i = 0; i < count; i++) {
        double value = problem_point(problem, sites[i])[widest_axis];
        if (value < pivot.key || (value == pivot.key && sites[i] < pivot.item))
            sites[low++] = sites[i];
        else
            spare[i - low] = sites[i];
        host_work(windowing->ruler->host, 3);
    }
    memcpy(sites + low, spare, (size_t)(count - low) * sizeof(int));
    return low;
}

static int count_stops(const bool *visited, const int *sites, int count)
{
    int stops = 0;
    for (int i = 0; i < count; i++)
        stops += visited[sites[i]];
    return stops;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void improve_patches(const Windowing *windowing, Window *window, double until)
{
    Host *host = windowing->ruler->host;
    const Problem *problem = window->problem;
    Cutter cutter = {.windowing = windowing, .parent = window, .spare = route_new(host, problem)};
    cutter.local = HOST_NEW(host, int, problem->node_count);
    cutter.nodes = HOST_NEW(host, int, problem->node_count);
    cutter.places = HOST_NEW(host, int, problem->node_count);
    memset(cutter.local, OUTSIDE, (size_t)problem->node_count * sizeof(int));

    int count = window->own_nodes - problem_first_site(problem);
    int *sites = HOST_NEW(host, int, count);
    bool *visited = HOST_NEW(host, bool, problem->node_count);
    for (int i = 0; i < count; i++)
        sites[i] = problem_first_site(problem) + i;
    for (int place = 0; place < window->route->count; place++)
        visited[window->route->nodes[place]] = true;

    int stops_left = count_stops(visited, sites, count);
    int largest = count / MOST_PATCHES > WINDOW_NODES ? count / MOST_PATCHES : WINDOW_NODES;
    int ends[MOST_PENDING] = {count};
    for (int begin = 0, pending = 1; pending > 0 && host_now(host) < windowing->deadline;) {
        int size = ends[pending - 1] - begin;
        int stops = count_stops(visited, sites + begin, size);
        if (stops > 0 && size > largest && pending < MOST_PENDING) {
            ends[pending++] =
                begin + split_sites(windowing, problem, sites + begin, size, cutter.nodes);
            continue;
        }
        double now = host_now(host);
        if (stops > 0)
            improve_patch(&cutter, sites + begin, size, stops,
                          now + (until - now) * stops / stops_left);
        stops_left -= stops;
        begin = ends[--pending];
    }
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void improve(const Windowing *windowing, Window *window, double until)
{
    Host *host = windowing->ruler->host;
    HostMark mark = host_mark(host);
    if (window->own_nodes - problem_first_site(window->problem) <= WINDOW_NODES)
        search_window(windowing, window, until);
    else
        improve_patches(windowing, window, until);
    host_release(host, mark);
}

Totals windows_improve(const Windowing *windowing, const Problem *problem, Route *route)
{
    Window whole = {problem, NULL, problem->node_count, route,
                    route_totals(windowing->ruler, problem, route)};
    improve(windowing, &whole, windowing->kicking_until);
    return whole.totals;
}

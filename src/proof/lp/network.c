#include "proof/lp/network.h"

#include "core/sort.h"
#include "proof/detour.h"
#include "proof/profit.h"

/* Each edge is tried on each path. */
#define MAX_REACHED_PATHS 16

/* Scales stay this far inside the exponents of a double. */
#define MAX_SCALE_EXPONENT 1000

double network_leg_floor(const Network *network, int from, int to)
{
    const Problem *problem = &network->problem;
    if (problem->space != SPACE_SPHEROID || from < network->terminals || to < network->terminals)
        return problem_leg(problem, from, to);
    return problem_leg_floor(problem, problem_chord(problem, from, to));
}

double network_distance(const Network *network, int a, int b)
{
    const Problem *problem = &network->problem;
    if (problem->free_finish && (a == FINISH || b == FINISH))
        return INFINITY;
    if (problem->space != SPACE_MATRIX)
        return problem_chord(problem, a, b) / problem->speed;
    double there = problem_leg(problem, a, b);
    double back = problem_leg(problem, b, a);
    return isinf(there + back) ? fmin(there, back) : (there + back) / 2;
}

uint64_t network_distance_ticks(const Problem *problem)
{
    return problem->space == SPACE_MATRIX ? 20 : 4 + (uint64_t)problem->dimensions;
}

static bool fits(const Network *network, int from, int to, double cost)
{
    const Problem *problem = &network->problem;
    if ((from < network->terminals && from % 2 == FINISH) ||
        (to < network->terminals && to % 2 == START))
        return false;
    double between = problem_service(problem, from) + cost + problem_service(problem, to);
    for (int path = 0; network->reaches && path < problem->path_count; path++)
        if (network->reaches[path].before[from] + between + network->reaches[path].after[to] <=
            network->limit)
            return true;
    return !network->reaches;
}

bool network_admits(const Network *network, int from, int to, double cost)
{
    if (from == to || isinf(cost))
        return false;
    if (from < network->terminals && to < network->terminals)
        return network->terminals > 2 && from / 2 == to / 2;
    return fits(network, from, to, cost) ||
           (network->in_port == OUT && fits(network, to, from, cost));
}

/* Prim's algorithm from the terminals. Each single-linkage cluster is a run of its order. */
static void span(const Network *network, int *order, int *parent, Keyed *nearest)
{
    Host *host = network->host;
    double *gap = HOST_NEW(host, double, network->count);
    for (int node = 0; node < network->count; node++) {
        order[node] = node;
        parent[node] = -1;
        gap[node] = INFINITY;
    }
    for (int i = 0; i < network->count * NETWORK_NEIGHBOURS; i++)
        nearest[i] = (Keyed){INFINITY, -1};

    for (int done = 1; done < network->count; done++) {
        int last = order[done - 1];
        int next = done;
        for (int i = done; i < network->count; i++) {
            int node = order[i];
            double distance = network_distance(network, last, node);
            keep_least(nearest + last * NETWORK_NEIGHBOURS, NETWORK_NEIGHBOURS, NETWORK_NEIGHBOURS,
                       (Keyed){distance, node});
            keep_least(nearest + node * NETWORK_NEIGHBOURS, NETWORK_NEIGHBOURS, NETWORK_NEIGHBOURS,
                       (Keyed){distance, last});
            if (distance < gap[node]) {
                gap[node] = distance;
                parent[node] = last;
            }
            if (done >= network->terminals && gap[node] < gap[order[next]])
                next = i;
        }
        host_work(host, (uint64_t)(network->count - done) *
                            (network_distance_ticks(&network->problem) + 2));
        int chosen = order[next];
        order[next] = order[done];
        order[done] = chosen;
    }
    host_free(host, gap);
}

static void put_in_order(Network *network)
{
    Host *host = network->host;
    int count = network->count;
    int *original = HOST_NEW(host, int, count);
    network->parent = HOST_NEW(host, int, count);
    network->neighbours = HOST_NEW(host, int, count *NETWORK_NEIGHBOURS);

    HostMark mark = host_mark(host);
    int *order = HOST_NEW(host, int, count);
    int *parent = HOST_NEW(host, int, count);
    int *rank = HOST_NEW(host, int, count);
    Keyed *nearest = HOST_NEW(host, Keyed, count * NETWORK_NEIGHBOURS);
    span(network, order, parent, nearest);
    for (int i = 0; i < count; i++)
        rank[order[i]] = i;
    for (int i = 0; i < count; i++) {
        original[i] = network->original[order[i]];
        network->parent[i] = parent[order[i]] < 0 ? -1 : rank[parent[order[i]]];
        for (int k = 0; k < NETWORK_NEIGHBOURS; k++) {
            int other = nearest[order[i] * NETWORK_NEIGHBOURS + k].item;
            network->neighbours[i * NETWORK_NEIGHBOURS + k] = other < 0 ? -1 : rank[other];
        }
    }
    host_release(host, mark);
    network->original = original;
    network->problem = problem_subset(host, network->standing->problem, original, count);
}

/* More than any route costs, to stand in for a budget that is infinite or nearly so. */
static double ample_budget(const Network *network)
{
    const Problem *problem = &network->problem;
    int sources = problem->space == SPACE_MATRIX ? network->count : 1;
    double longest = 0;
    for (int from = 0; from < sources && longest * network->count < network->limit; from++) {
        for (int to = 0; to < network->count; to++) {
            double leg = problem_leg(problem, from, to);
            longest = isfinite(leg) ? fmax(longest, leg) : longest;
            host_work(network->host, problem_leg_ticks(problem));
        }
    }
    /* In space no leg is longer than the way through the start, but for rounding. */
    double leg = 4 * longest + (problem->round_legs ? problem_cost_of(problem, 2) : 0);
    double sum = 0;
    for (int node = 0; node < network->count; node++)
        sum += leg + 2 * problem_service(problem, node);
    return sum;
}

static double scale_for(double usual)
{
    int exponent = 0;
    (void)frexp(usual, &exponent);
    return ldexp(1, (int)fmin(fmax(-exponent, -MAX_SCALE_EXPONENT), MAX_SCALE_EXPONENT));
}

static void choose_scales(Network *network)
{
    const Standing *standing = network->standing;
    double total = 0;
    for (int node = network->terminals; node < network->count; node++)
        total += standing->problem->prize[network->original[node]];
    network->prize_scale = scale_for(total / network->count);
    network->cost_scale =
        scale_for(network->limit / (standing->found ? standing->route.count : network->count));
}

/* Lists the nodes within the limit, and returns the detours of all. */
static const double *select_nodes(Network *network)
{
    const Problem *whole = network->standing->problem;
    const double *detours = detour_costs(network->host, whole);
    for (int node = 0; node < whole->node_count; node++) {
        if (is_forced(whole, node) || detours[node] <= network->limit)
            network->original[network->count++] = node;
        host_work(network->host, 3);
    }
    return detours;
}

static void measure_reaches(Network *network, const double *detours)
{
    Host *host = network->host;
    const Problem *problem = &network->problem;
    network->detours = HOST_NEW(host, double, network->count);
    for (int node = 0; node < network->count; node++)
        network->detours[node] = detours[network->original[node]];
    if (problem->path_count > MAX_REACHED_PATHS)
        return;
    network->reaches = HOST_NEW(host, Reach, problem->path_count);
    for (int path = 0; path < problem->path_count; path++)
        network->reaches[path] = detour_reach(host, problem, path);
}

Network *network_new(Standing *standing, int most_nodes)
{
    Host *host = standing->host;
    const Problem *whole = standing->problem;
    Network *network = HOST_NEW(host, Network, 1);
    *network = (Network){.host = host,
                         .standing = standing,
                         .original = HOST_NEW(host, int, whole->node_count),
                         .terminals = problem_first_site(whole),
                         .in_port = whole->space == SPACE_MATRIX ? IN : OUT,
                         .round_trip = whole->path_count == 1 && !whole->free_finish &&
                                       problem_same_place(whole, START, FINISH),
                         .limit = detour_limit(standing)};
    const double *detours = select_nodes(network);
    if (network->count > most_nodes)
        return NULL;

    network->problem = problem_subset(host, whole, network->original, network->count);
    put_in_order(network);
    measure_reaches(network, detours);
    network->limit = fmin(network->limit, ample_budget(network));
    choose_scales(network);
    return network;
}

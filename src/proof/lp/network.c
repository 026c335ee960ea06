#include "proof/lp/network.h"

#include "core/sort.h"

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

uint64_t network_distance_ticks(const Network *network)
{
    return network->problem.space == SPACE_MATRIX ? 20 : 4 + (uint64_t)network->problem.dimensions;
}

static bool fits(const Network *network, int from, int to, double cost)
{
    const Problem *problem = &network->problem;
    if ((from < network->terminals && from % 2 == FINISH) ||
        (to < network->terminals && to % 2 == START))
        return false;
    return network->reach.before[from] + problem_service(problem, from) + cost +
               problem_service(problem, to) + network->reach.after[to] <=
           network->limit;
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
        host_work(host, (uint64_t)(network->count - done) * (network_distance_ticks(network) + 2));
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

Network *network_new(Standing *standing, int most_nodes)
{
    Host *host = standing->host;
    Problem whole = *standing->problem;
    if (whole.goal == GOAL_QUOTA)
        whole.budget = standing->length;

    Network *network = HOST_NEW(host, Network, 1);
    *network = (Network){.host = host,
                         .standing = standing,
                         .original = HOST_NEW(host, int, whole.node_count),
                         .terminals = problem_first_site(&whole),
                         .in_port = whole.space == SPACE_MATRIX ? IN : OUT,
                         .round_trip = whole.path_count == 1 && !whole.free_finish &&
                                       problem_same_place(&whole, START, FINISH),
                         .limit = problem_loose_budget(&whole)};

    Reach reach = whole.path_count == 1 ? reach_measure(host, &whole)
                                        : (Reach){HOST_NEW(host, double, whole.node_count),
                                                  HOST_NEW(host, double, whole.node_count)};
    for (int node = 0; node < whole.node_count; node++) {
        if (node < network->terminals || problem_requires(&whole, node) ||
            reach_through(&reach, &whole, node) <= network->limit)
            network->original[network->count++] = node;
        host_work(host, 3);
    }
    if (network->count > most_nodes)
        return NULL;

    network->problem = problem_subset(host, &whole, network->original, network->count);
    put_in_order(network);
    network->reach =
        (Reach){HOST_NEW(host, double, network->count), HOST_NEW(host, double, network->count)};
    for (int node = 0; node < network->count; node++) {
        network->reach.before[node] = reach.before[network->original[node]];
        network->reach.after[node] = reach.after[network->original[node]];
    }
    network->limit = fmin(network->limit, ample_budget(network));
    choose_scales(network);
    return network;
}

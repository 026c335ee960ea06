#include "proof/lp/rounding.h"

typedef struct {
    const Relaxation *relaxation;
    Incidence support;
    bool *seen;
    int *stack;
} Walk;

static int next_site(const Walk *walk, int node)
{
    const Network *network = walk->relaxation->network;
    const Edge *best = NULL;
    for (int k = walk->support.first[node]; k < walk->support.first[node + 1]; k++) {
        const Edge *edge = &walk->relaxation->edges[walk->support.edges[k]];
        int other = edge_other(edge, node);
        if (other >= network->terminals && !walk->seen[other] &&
            (network->in_port == OUT || edge->from == node) &&
            (!best || edge->x.value > best->x.value))
            best = edge;
    }
    return best ? edge_other(best, node) : -1;
}

/* Whether the solution has this route's edges, and no other, once each is rounded. */
static bool is_solution(const Walk *walk, const Route *route)
{
    const Relaxation *relaxation = walk->relaxation;
    const Network *network = relaxation->network;
    int unmatched = 0;
    for (int i = 0; i < relaxation->edge_count; i++)
        unmatched += relaxation->edges[i].x.value > 0.5;
    for (int i = 1; i < route->count; i++) {
        int from = route->nodes[i - 1];
        int to = route->nodes[i];
        if (to < network->terminals && to % 2 == START)
            continue;
        int edge = network->in_port == OUT && to < from
                       ? incidence_find(&walk->support, relaxation, to, from)
                       : incidence_find(&walk->support, relaxation, from, to);
        if (edge < 0 || relaxation->edges[edge].x.value < 1 - WHOLE)
            return false;
        unmatched--;
    }
    return unmatched == 0;
}

bool round_solution(const Relaxation *relaxation, double least_value, Route *route)
{
    const Network *network = relaxation->network;
    HostMark mark = host_mark(network->host);
    Walk walk = {relaxation, incidence_new(relaxation, WHOLE),
                 HOST_NEW(network->host, bool, network->count),
                 HOST_NEW(network->host, int, network->count)};
    route->count = 0;
    for (int start = 0; start < network->terminals; start += 2) {
        route->nodes[route->count++] = walk.stack[0] = start;
        for (int depth = 1; depth > 0;) {
            int site = next_site(&walk, walk.stack[depth - 1]);
            host_work(network->host, 20);
            if (site < 0) {
                depth--;
                continue;
            }
            walk.seen[site] = true;
            walk.stack[depth++] = site;
            if (relaxation->vertices[site].y.value >= least_value)
                route->nodes[route->count++] = site;
        }
        route->nodes[route->count++] = start + 1;
    }

    bool exact = is_solution(&walk, route);
    for (int i = 0; i < route->count; i++)
        route->nodes[i] = network->original[route->nodes[i]];
    host_release(network->host, mark);
    return exact;
}

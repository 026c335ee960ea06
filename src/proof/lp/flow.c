#include "proof/lp/flow.h"

#include <string.h>

Flow flow_new(const Relaxation *relaxation)
{
    Host *host = relaxation->network->host;
    int count = relaxation->network->count;
    Flow flow = {.relaxation = relaxation,
                 .support = incidence_new(relaxation, WHOLE),
                 .carried = HOST_NEW(host, double, relaxation->edge_count),
                 .grounded = HOST_NEW(host, bool, count),
                 .origins = HOST_NEW(host, int, count),
                 .side = HOST_NEW(host, int, count),
                 .seen = HOST_NEW(host, int, count),
                 .arrival = HOST_NEW(host, int, count)};
    flow_reset(&flow);
    return flow;
}

void flow_free(Flow *flow)
{
    Host *host = flow->relaxation->network->host;
    host_free(host, flow->arrival);
    host_free(host, flow->seen);
    host_free(host, flow->side);
    host_free(host, flow->origins);
    host_free(host, flow->grounded);
    host_free(host, flow->carried);
    incidence_free(host, &flow->support);
}

void flow_reset(Flow *flow)
{
    const Network *network = flow->relaxation->network;
    memset(flow->carried, 0, (size_t)flow->relaxation->edge_count * sizeof(double));
    for (int node = 0; node < network->count; node++)
        flow->grounded[node] = node < network->terminals;
    flow->value = 0;
    flow->origin_count = flow->side_count = 0;
    flow->stamp++;
    host_work(network->host, (uint64_t)network->count + (uint64_t)flow->relaxation->edge_count);
}

void flow_ground_origins(Flow *flow)
{
    for (int i = 0; i < flow->origin_count; i++)
        flow->grounded[flow->origins[i]] = true;
    flow->origin_count = 0;
    flow->value = 0;
}

void flow_add_origin(Flow *flow, int node)
{
    flow->origins[flow->origin_count++] = node;
}

static double room_from(const Flow *flow, int edge, int node)
{
    const Edge *along = &flow->relaxation->edges[edge];
    return along->x.value + (along->from == node ? -flow->carried[edge] : flow->carried[edge]);
}

/* Breadth first, along edges with room. Returns a grounded node, or -1. */
static int find_ground(Flow *flow)
{
    flow->stamp++;
    flow->side_count = 0;
    for (int i = 0; i < flow->origin_count; i++) {
        flow->seen[flow->origins[i]] = flow->stamp;
        flow->arrival[flow->origins[i]] = -1;
        flow->side[flow->side_count++] = flow->origins[i];
    }
    for (int i = 0; i < flow->side_count; i++) {
        int node = flow->side[i];
        for (int k = flow->support.first[node]; k < flow->support.first[node + 1]; k++) {
            int edge = flow->support.edges[k];
            int other = edge_other(&flow->relaxation->edges[edge], node);
            if (flow_side_holds(flow, other) || room_from(flow, edge, node) < WHOLE)
                continue;
            flow->arrival[other] = edge;
            if (flow->grounded[other])
                return other;
            flow->seen[other] = flow->stamp;
            flow->side[flow->side_count++] = other;
        }
    }
    return -1;
}

bool flow_push(Flow *flow, double demand)
{
    const Edge *edges = flow->relaxation->edges;
    while (flow->value < demand) {
        int ground = find_ground(flow);
        host_work(flow->relaxation->network->host, 20 + 18 * (uint64_t)flow->side_count);
        if (ground < 0)
            return false;

        double amount = INFINITY;
        for (int node = ground; flow->arrival[node] >= 0;) {
            int edge = flow->arrival[node];
            node = edge_other(&edges[edge], node);
            amount = fmin(amount, room_from(flow, edge, node));
        }
        for (int node = ground; flow->arrival[node] >= 0;) {
            int edge = flow->arrival[node];
            node = edge_other(&edges[edge], node);
            flow->carried[edge] += edges[edge].from == node ? amount : -amount;
        }
        flow->value += amount;
    }
    return true;
}

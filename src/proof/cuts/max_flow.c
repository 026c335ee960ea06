#include "proof/cuts/max_flow.h"

#include <assert.h>
#include <string.h>

MaxFlow max_flow_new(const Relaxation *relaxation)
{
    Host *host = relaxation->graph->host;
    int count = relaxation->graph->count;
    MaxFlow flow = {.relaxation = relaxation,
                    .support = incidence_new(relaxation, INTEGRAL_TOLERANCE),
                    .carried = HOST_NEW(host, double, relaxation->edge_count),
                    .is_sink = HOST_NEW(host, bool, count),
                    .origins = HOST_NEW(host, int, count),
                    .side = HOST_NEW(host, int, count),
                    .seen = HOST_NEW(host, int, count),
                    .arrival = HOST_NEW(host, int, count)};
    max_flow_reset(&flow);
    return flow;
}

void max_flow_free(MaxFlow *flow)
{
    Host *host = flow->relaxation->graph->host;
    host_free(host, flow->arrival);
    host_free(host, flow->seen);
    host_free(host, flow->side);
    host_free(host, flow->origins);
    host_free(host, flow->is_sink);
    host_free(host, flow->carried);
    incidence_free(host, &flow->support);
}

void max_flow_reset(MaxFlow *flow)
{
    const CompleteGraph *graph = flow->relaxation->graph;
    memset(flow->carried, 0, (size_t)flow->relaxation->edge_count * sizeof(double));
    for (int node = 0; node < graph->count; node++)
        flow->is_sink[node] = node < graph->terminals;
    flow->value = 0;
    flow->origin_count = flow->side_count = 0;
    flow->stamp++;
    host_work(graph->host, (uint64_t)graph->count + (uint64_t)flow->relaxation->edge_count);
}

void max_flow_make_sinks(MaxFlow *flow)
{
    for (int i = 0; i < flow->origin_count; i++)
        flow->is_sink[flow->origins[i]] = true;
    flow->origin_count = 0;
    flow->value = 0;
}

void max_flow_add_origin(MaxFlow *flow, int node)
{
    flow->origins[flow->origin_count++] = node;
}

static double room_from(const MaxFlow *flow, int edge, int node)
{
    const Edge *along = &flow->relaxation->edges[edge];
    return along->x.value + (along->from == node ? -flow->carried[edge] : flow->carried[edge]);
}

/* Searches breadth first along the edges that have room. Returns a sink, or -1. */
static int find_sink(MaxFlow *flow)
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
            if (max_flow_side_holds(flow, other) ||
                room_from(flow, edge, node) < INTEGRAL_TOLERANCE)
                continue;
            flow->arrival[other] = edge;
            if (flow->is_sink[other])
                return other;
            flow->seen[other] = flow->stamp;
            flow->side[flow->side_count++] = other;
        }
    }
    return -1;
}

#ifndef NDEBUG
/*
 * Whether the edges that leave the origins' side are as large as the flow, which proves both best.
 */
static bool side_is_minimum_cut(const MaxFlow *flow)
{
    double capacity = 0;
    for (int i = 0; i < flow->relaxation->edge_count; i++) {
        const Edge *edge = &flow->relaxation->edges[i];
        if (max_flow_side_holds(flow, edge->from) != max_flow_side_holds(flow, edge->to))
            capacity += edge->x.value;
    }
    return fabs(capacity - flow->value) <= 2 * INTEGRAL_TOLERANCE * flow->relaxation->edge_count;
}
#endif

bool max_flow_push(MaxFlow *flow, double demand)
{
    const Edge *edges = flow->relaxation->edges;
    while (flow->value < demand) {
        int sink = find_sink(flow);
        host_work(flow->relaxation->graph->host, 20 + 18 * (uint64_t)flow->side_count);
        assert(sink >= 0 || side_is_minimum_cut(flow));
        if (sink < 0)
            return false;

        double amount = INFINITY;
        for (int node = sink; flow->arrival[node] >= 0;) {
            int edge = flow->arrival[node];
            node = edge_other(&edges[edge], node);
            amount = fmin(amount, room_from(flow, edge, node));
        }
        for (int node = sink; flow->arrival[node] >= 0;) {
            int edge = flow->arrival[node];
            node = edge_other(&edges[edge], node);
            flow->carried[edge] += edges[edge].from == node ? amount : -amount;
        }
        flow->value += amount;
    }
    return true;
}

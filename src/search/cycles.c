#include "search/cycles.h"

#include <string.h>

#define BASE 0
#define DONOR 1

Difference difference_new(const Graph *graph)
{
    Host *host = graph->host;
    size_t count = (size_t)graph->count;
    Difference difference = {.cycles = HOST_NEW(host, Cycle, count)};
    difference.nodes = HOST_NEW(host, int, 4 * count);
    difference.trail = HOST_NEW(host, int, 2 * count + 1);
    for (int side = 0; side < 2; side++) {
        difference.unused[side] = host_alloc(host, count, sizeof(int[2]));
        difference.seen_at[side] = HOST_NEW(host, int, count);
        memset(difference.unused[side], -1, count * sizeof(int[2]));
        memset(difference.seen_at[side], -1, count * sizeof(int));
    }
    return difference;
}

/* Leaves each node with the legs that only one tour has. */
static void cancel_common_legs(Difference *difference, const Tour *base, const Route *donor)
{
    route_link(&base->route, difference->unused[BASE]);
    route_link(donor, difference->unused[DONOR]);
    for (int place = 0; place < donor->count; place++) {
        int node = donor->nodes[place];
        if (!tour_has(base, node))
            difference->unused[BASE][node][0] = difference->unused[BASE][node][1] = node;
    }
    for (int place = 0; place < base->route.count; place++) {
        int node = base->route.nodes[place];
        int *own = difference->unused[BASE][node];
        int *other = difference->unused[DONOR][node];
        if (other[0] == NO_NODE) {
            other[0] = other[1] = node;
            continue;
        }
        int crossed = !base->graph->directed && (own[0] == other[1] || own[1] == other[0]);
        for (int end = 0; end < 2; end++)
            if (own[end] == other[end ^ crossed])
                own[end] = other[end ^ crossed] = NO_NODE;
    }
}

static int take_leg(Difference *difference, bool directed, int side, int node, Random *random)
{
    int *ends = difference->unused[side][node];
    int end = side == BASE;
    if (!directed)
        end = ends[0] == NO_NODE || (ends[1] != NO_NODE && (random_bits(random) & 1));
    int next = ends[end];
    if (next == NO_NODE)
        return NO_NODE;
    ends[end] = NO_NODE;
    int *back = difference->unused[side][next];
    back[directed ? !end : back[0] != node] = NO_NODE;
    return next;
}

/* Stores the trail from index `begin` to `end`, which are one node. */
static int *store_cycle(Difference *difference, const Graph *graph, int begin, int end, int *nodes)
{
    int length = end - begin;
    memcpy(nodes, difference->trail + begin + begin % 2, (size_t)length * sizeof(int));
    Totals change = {0};
    for (int i = 0; i < length; i++) {
        int from = nodes[i];
        int to = nodes[i + 1 < length ? i + 1 : 0];
        double sign = i % 2 == BASE ? -1 : 1;
        if (from == to) {
            change.prize -= sign * graph->prize[from];
            change.length -= sign * graph->service[from];
        } else {
            change.length +=
                i % 2 == BASE ? -graph_cost(graph, from, to) : graph_cost(graph, to, from);
        }
    }
    difference->cycles[difference->count++] = (Cycle){nodes, length, change};
    host_work(graph->host, 3 * (uint64_t)length * graph->step_ticks);
    return nodes + length;
}

/* Walks alternately on both tours, cutting off a cycle whenever the trail meets itself in step. */
static int *trace_from(Difference *difference, const Graph *graph, int origin, int *nodes,
                       Random *random)
{
    int *trail = difference->trail;
    int top = 0;
    trail[0] = origin;
    difference->seen_at[0][origin] = 0;
    for (;;) {
        int node = take_leg(difference, graph->directed, top % 2, trail[top], random);
        if (node == NO_NODE)
            break;
        trail[++top] = node;
        int earlier = difference->seen_at[top % 2][node];
        if (earlier < 0) {
            difference->seen_at[top % 2][node] = top;
            continue;
        }
        nodes = store_cycle(difference, graph, earlier, top, nodes);
        for (top--; top > earlier; top--)
            difference->seen_at[top % 2][trail[top]] = -1;
    }
    difference->seen_at[0][origin] = -1;
    return nodes;
}

void difference_find(Difference *difference, const Tour *base, const Route *donor, Random *random)
{
    cancel_common_legs(difference, base, donor);
    difference->count = 0;
    int *nodes = difference->nodes;
    for (int place = 0; place < base->route.count; place++) {
        int node = base->route.nodes[place];
        const int *ends = difference->unused[BASE][node];
        if (ends[0] != NO_NODE || ends[1] != NO_NODE)
            nodes = trace_from(difference, base->graph, node, nodes, random);
    }
    host_work(base->graph->host, 6 * (uint64_t)base->route.count);
}

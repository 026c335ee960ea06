/*
 * Of several equally quick ways, the shortest counts. The hub labels that give a problem its
 * lengths and the search that later draws a leg add up costs in different orders, and must still
 * agree on which ways tie. So each cost is rounded to a step at which all sums are exact. The step
 * is about 1e-15 of the highest cost of a leg.
 */
#include "network/lengths.h"

#include <float.h>

#include "graph/dijkstra.h"

/* A leg may cost more than the way through another node, where a vehicle cannot turn round. */
#define HEADROOM 4

static double cost_of_all_arcs(const StreetGraph *graph)
{
    double sum = 0;
    for (int arc = 0; arc < 2 * graph->part_count; arc++, host_work(graph->network->host, 2))
        if (graph->pairs[arc / 2].cost[arc % 2] < INFINITY)
            sum += graph->pairs[arc / 2].cost[arc % 2];
    return sum;
}

/* The highest cost from any node to the first, plus the highest from the first to any node. */
static double cost_through_first(const StreetGraph *graph, int node_count)
{
    int first = 0;
    while (first < node_count && graph->vertex[first] == NO_VERTEX)
        first++;
    if (first == node_count)
        return 0;
    Dijkstra search = dijkstra_new(graph->network->host, graph->digraphs->vertex_count);
    const int *ends[2] = {[OUTWARD] = graph->vertex, [INWARD] = graph->arrival};
    double sum = 0;
    for (Heading heading = OUTWARD; heading <= INWARD; heading++) {
        dijkstra_begin(&search, ends[heading][first]);
        dijkstra_finish(&search, &graph->digraphs[heading]);
        double highest = 0;
        for (int node = first; node < node_count; node++, host_work(graph->network->host, 5))
            if (graph->vertex[node] != NO_VERTEX)
                highest = fmax(highest, search.cost[ends[!heading][node]]);
        sum += highest;
    }
    dijkstra_free(&search);
    return sum;
}

/* The parts of an edge still add up to one cost, so a stop on it wins no tie. */
static double rounded_cost(const StreetGraph *graph, int arc)
{
    const EdgePart *part = &graph->parts[arc / 2];
    double step = graph->cost_step;
    double whole = graph->network->edges[part->edge].cost[arc % 2];
    double begin = cost_of_part(whole, 0, part_share(graph, part, 0));
    double end = cost_of_part(whole, 0, part_share(graph, part, 1));
    double turn = graph->pairs[arc / 2].cost[arc % 2] - part_cost(graph, part, arc % 2);
    return (nearbyint(turn / step) + (floor(end / step) - floor(begin / step))) * step;
}

static void round_costs(StreetGraph *graph, int node_count)
{
    Host *host = graph->network->host;
    double highest = fmin(fmin(cost_of_all_arcs(graph), graph->limit),
                          HEADROOM * cost_through_first(graph, node_count));
    if (!(highest > DBL_MIN / DBL_EPSILON && highest < INFINITY))
        return;
    graph->cost_step = ldexp(DBL_EPSILON, ilogb(highest) + 1);
    for (int arc = 0; arc < 2 * graph->part_count; arc++, host_work(host, 10)) {
        double *cost = &graph->pairs[arc / 2].cost[arc % 2];
        if (*cost > 0 && *cost <= 2 * highest)
            *cost = rounded_cost(graph, arc);
    }
    for (Digraph *digraph = graph->digraphs; digraph < graph->digraphs + 2; digraph++) {
        OutArc *end = digraph->arcs + digraph->first[digraph->vertex_count];
        for (OutArc *arc = digraph->arcs; arc < end; arc++, host_work(host, 3))
            arc->cost = graph->pairs[arc->origin / 2].cost[arc->origin % 2];
    }
}

void street_graph_add_lengths(StreetGraph *graph, int node_count)
{
    round_costs(graph, node_count);
    graph->lengths = HOST_NEW(graph->network->host, double, graph->part_count);
    int edge = NO_EDGE;
    double length = 0;
    for (int i = 0; i < graph->part_count; i++, host_work(graph->network->host, 10)) {
        const EdgePart *part = &graph->parts[i];
        if (part->edge == NO_EDGE)
            continue;
        if (part->edge != edge)
            length = edge_length(graph->network, edge = part->edge);
        graph->lengths[i] = part_amount(graph, part, length);
    }
    graph->digraphs[OUTWARD].lengths = graph->digraphs[INWARD].lengths = graph->lengths;
}

#include "graph/dijkstra.h"

#include <assert.h>

Dijkstra dijkstra_new(Host *host, int vertex_count)
{
    Dijkstra search = {.heap = heap_new(host)};
    search.cost = HOST_NEW(host, double, vertex_count);
    search.via = HOST_NEW(host, int, vertex_count);
    search.seen = HOST_NEW(host, int, vertex_count);
    for (int vertex = 0; vertex < vertex_count; vertex++) {
        search.cost[vertex] = INFINITY;
        host_work(host, 1);
    }
    return search;
}

void dijkstra_add_lengths(Dijkstra *search, int vertex_count)
{
    search->length = HOST_NEW(search->heap.host, double, vertex_count);
}

void dijkstra_free(Dijkstra *search)
{
    Host *host = search->heap.host;
    host_free(host, search->seen);
    host_free(host, search->length);
    host_free(host, search->via);
    host_free(host, search->cost);
    host_free(host, search->heap.entries);
}

void dijkstra_clear(Dijkstra *search)
{
    while (search->seen_count > 0) {
        search->cost[search->seen[--search->seen_count]] = INFINITY;
        host_work(search->heap.host, 2);
    }
    search->heap.count = 0;
}

void dijkstra_begin(Dijkstra *search, int source)
{
    dijkstra_clear(search);
    dijkstra_offer(search, source, 0, -1);
    if (search->length)
        search->length[source] = 0;
}

int dijkstra_settle(Dijkstra *search, const Digraph *graph)
{
    assert(!search->length || graph->lengths);
    int vertex = dijkstra_take(search);
    if (vertex == NO_VERTEX)
        return NO_VERTEX;
    if (search->heap.count > 0)
        __builtin_prefetch(&graph->arcs[graph->first[search->heap.entries[0].item]]);
    double cost = search->cost[vertex];
    const OutArc *end = graph->arcs + graph->first[vertex + 1];
    const OutArc *arc = graph->arcs + graph->first[vertex];
    for (; !search->length && arc < end; arc++)
        dijkstra_offer(search, arc->head, cost + arc->cost, arc->origin);
    for (; arc < end; arc++)
        dijkstra_offer_way(search, arc->head, cost + arc->cost,
                           search->length[vertex] + graph->lengths[arc->origin / 2], arc->origin);
    host_work(search->heap.host,
              20 + 8 * (uint64_t)(graph->first[vertex + 1] - graph->first[vertex]));
    return vertex;
}

double dijkstra_between(Dijkstra *search, const Digraph *graph, int from, int to)
{
    dijkstra_begin(search, from);
    int vertex = 0;
    do
        vertex = dijkstra_settle(search, graph);
    while (vertex != NO_VERTEX && vertex != to);

    /* A shorter way at the same cost may still be in the heap. */
    while (search->length && search->heap.count > 0 &&
           search->heap.entries[0].key <= search->cost[to])
        dijkstra_settle(search, graph);
    return search->cost[to];
}

void dijkstra_finish(Dijkstra *search, const Digraph *graph)
{
    while (search->heap.count > 0)
        dijkstra_settle(search, graph);
}

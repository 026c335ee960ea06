/*
 * Dijkstra's algorithm, one vertex at a time, so that each caller stops by its own rule. A search
 * costs what it looks at, however large the graph.
 */
#ifndef ORIENTEERING_GRAPH_DIJKSTRA_H
#define ORIENTEERING_GRAPH_DIJKSTRA_H

#include "base/heap.h"
#include "graph/digraph.h"

/* Settling a vertex of a street graph takes about this long, heap and arcs included. */
#define SETTLE_TICKS 90

typedef struct {
    Heap heap;
    double *cost;   /* the least known; INFINITY if the vertex has not been seen */
    int *via;       /* what was offered with that cost */
    double *length; /* of the shortest way at that cost; NULL unless lengths were added */
    int *seen;
    int seen_count;
} Dijkstra;

Dijkstra dijkstra_new(Host *host, int vertex_count);
void dijkstra_free(Dijkstra *search);

/* From now on the search finds the shortest of the cheapest ways, by the graph's lengths. */
void dijkstra_add_lengths(Dijkstra *search, int vertex_count);

/* Forgets the last search. */
void dijkstra_clear(Dijkstra *search);

static inline void dijkstra_offer(Dijkstra *search, int vertex, double cost, int via)
{
    if (cost >= search->cost[vertex])
        return;
    if (search->cost[vertex] == INFINITY)
        search->seen[search->seen_count++] = vertex;
    search->cost[vertex] = cost;
    search->via[vertex] = via;
    heap_push(&search->heap, cost, vertex);
}

/* For a search with lengths. After an arc that costs nothing, a vertex may be taken again. */
static inline void dijkstra_offer_way(Dijkstra *search, int vertex, double cost, double length,
                                      int via)
{
    if (cost == search->cost[vertex] && cost < INFINITY && length < search->length[vertex]) {
        search->via[vertex] = via;
        heap_push(&search->heap, cost, vertex);
    } else if (cost < search->cost[vertex]) {
        dijkstra_offer(search, vertex, cost, via);
    } else {
        return;
    }
    search->length[vertex] = length;
}

/* The next vertex whose cost is final, or NO_VERTEX. The caller offers its neighbours. */
static inline int dijkstra_take(Dijkstra *search)
{
    while (search->heap.count > 0) {
        Keyed top = heap_pop(&search->heap);
        if (top.key == search->cost[top.item])
            return top.item;
    }
    return NO_VERTEX;
}

/* The same, and offers its neighbours in the graph, each via the arc's origin. */
int dijkstra_settle(Dijkstra *search, const Digraph *graph);

/* Begins a new search from one vertex, which it offers via -1. */
void dijkstra_begin(Dijkstra *search, int source);

/* A new search, which returns the cost from one vertex to another, or INFINITY. */
double dijkstra_between(Dijkstra *search, const Digraph *graph, int from, int to);

/* Settles all that is left. */
void dijkstra_finish(Dijkstra *search, const Digraph *graph);

#endif

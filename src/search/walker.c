#include "search/walker.h"

#include <string.h>

#include "search/chain.h"

Walker *walker_new(const Graph *graph, Objective *objective, Random *random)
{
    Host *host = graph->host;
    Walker *walker = HOST_NEW(host, Walker, 1);
    *walker = (Walker){.graph = graph, .objective = objective, .random = random};
    walker->tour = tour_new(graph);
    walker->saved = tour_new(graph);
    walker->fitted = tour_new(graph);
    walker->locked = HOST_NEW(host, bool, graph->count);
    walker->queue = HOST_NEW(host, int, graph->count);
    walker->awake = HOST_NEW(host, bool, graph->count);
    memcpy(walker->locked, graph->pinned, (size_t)graph->count * sizeof(bool));
    return walker;
}

void walker_take_in_pinned(Walker *walker)
{
    Tour *tour = &walker->tour;
    for (int node = 0; walker->graph->problem->required && node < walker->graph->count; node++)
        if (walker->graph->pinned[node] && !tour_has(tour, node))
            tour_insert(tour, node, tour_best_opening(tour, node));
}

void walker_wake(Walker *walker, int node)
{
    if (walker->awake[node])
        return;
    int slot = walker->queue_head + walker->queue_size++;
    walker->queue[slot < walker->graph->count ? slot : slot - walker->graph->count] = node;
    walker->awake[node] = true;
}

/* In random order, so that no part of the route gets the first claim on spare budget. */
void walker_wake_all(Walker *walker)
{
    Tour *tour = &walker->tour;
    memcpy(tour->spare_nodes, tour->route.nodes, (size_t)tour->route.count * sizeof(int));
    random_shuffle(walker->random, tour->spare_nodes, tour->route.count);
    for (int i = 0; i < tour->route.count; i++)
        walker_wake(walker, tour->spare_nodes[i]);
}

void walker_wake_bargains(Walker *walker)
{
    const Graph *graph = walker->graph;
    const Tour *tour = &walker->tour;
    double price = objective_price(walker->objective, tour->totals);
    for (int place = 0; place < tour->route.count; place++) {
        int node = tour->route.nodes[place];
        bool bargain = false;
        if (!walker->locked[node]) {
            Totals change = tour_removal(tour, place, place);
            bargain = price * change.prize > change.length;
        }
        for (const Arc *arc = graph_arcs(graph, node);
             !bargain && arc < graph_arcs_end(graph, node); arc++) {
            int other = arc->node;
            bargain = !tour_has(tour, other) && tour->leg[place] != TIE &&
                      price * graph->prize[other] - graph->service[other] >
                          arc->cost[0] + graph_cost(graph, other, tour->route.nodes[place + 1]) -
                              tour->leg[place];
        }
        if (bargain)
            walker_wake(walker, node);
    }
    host_work(graph->host, 4 * (uint64_t)tour->route.count * graph->step_ticks);
}

void walker_descend(Walker *walker, double deadline)
{
    while (walker->queue_size > 0) {
        int node = walker->queue[walker->queue_head++];
        if (walker->queue_head == walker->graph->count)
            walker->queue_head = 0;
        walker->queue_size--;
        walker->awake[node] = false;
        if (tour_has(&walker->tour, node) && host_now(walker->graph->host) < deadline)
            chain_improve(walker, node);
    }
}

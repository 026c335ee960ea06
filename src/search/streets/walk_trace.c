/* Turns an order of sites into passages through chains, by a shortest path for each leg. */
#include "base/heap.h"
#include "search/streets/walk.h"

#define NO_DART (-1)

/* Where a node is: at a junction, or on a chain. */
typedef struct {
    int junction; /* or -1 */
    int chain, site;
} Spot;

typedef struct {
    Walk *walk;
    Spot *spots;
    int entered; /* the dart by which the route came into the chain that it is on */

    /* Dijkstra's algorithm. */
    Heap heap;
    double *cost;
    int *via;  /* the dart into each junction; for a way out of the first chain, -2 less its dart */
    int *legs; /* the last leg that reached each junction */
    int leg;
} Tracer;

static Spot *find_spots(const Walk *walk)
{
    const Chains *graph = &walk->graph;
    Spot *spots = HOST_NEW(walk->host, Spot, walk->problem->node_count);
    for (int junction = 0; junction < graph->junction_count; junction++, host_work(walk->host, 2)) {
        SiteRun sites = graph->junctions[junction].sites;
        for (int site = sites.first; site < sites.first + sites.count;
             site++, host_work(walk->host, 5))
            spots[graph->sites[site].node].junction = junction;
    }
    for (int chain = 0; chain < graph->chain_count; chain++, host_work(walk->host, 2)) {
        SiteRun sites = graph->chains[chain].sites;
        for (int site = sites.first; site < sites.first + sites.count;
             site++, host_work(walk->host, 5))
            spots[graph->sites[site].node] = (Spot){-1, chain, site};
    }
    spots[START].junction = graph->start;
    spots[FINISH].junction = graph->chains[chains_closing(graph)].ends[0];
    return spots;
}

static void offer(Tracer *tracer, int junction, double cost, int via)
{
    if (cost < (tracer->legs[junction] == tracer->leg ? tracer->cost[junction] : INFINITY)) {
        tracer->legs[junction] = tracer->leg;
        tracer->cost[junction] = cost;
        tracer->via[junction] = via;
        heap_push(&tracer->heap, cost, junction);
    }
}

/* Returns the last junction of a shortest way that is cheaper than `limit`, or -1. */
static int find_way(Tracer *tracer, Spot to, double limit, int *entering)
{
    const Chains *graph = &tracer->walk->graph;
    int last = -1;
    while (tracer->heap.count > 0 && tracer->heap.entries[0].key < limit) {
        Keyed top = heap_pop(&tracer->heap);
        if (top.item == to.junction)
            return top.item;
        if (top.key > tracer->cost[top.item])
            continue;
        for (int i = graph->first[top.item]; i < graph->first[top.item + 1]; i++) {
            int dart = graph->incident[i];
            if (to.junction < 0 && dart / 2 == to.chain &&
                top.key + graph->sites[to.site].from_end[dart % 2] < limit) {
                limit = top.key + graph->sites[to.site].from_end[dart % 2];
                last = top.item;
                *entering = dart;
            }
            if (dart / 2 != chains_closing(graph))
                offer(tracer, dart_tail(graph, dart ^ 1), top.key + dart_cost(graph, dart), dart);
            host_work(tracer->walk->host, 20);
        }
    }
    return last;
}

static void trace_leg(Tracer *tracer, int from_node, int to_node)
{
    Walk *walk = tracer->walk;
    const Chains *graph = &walk->graph;
    Spot from = tracer->spots[from_node];
    Spot to = tracer->spots[to_node];
    tracer->leg++;
    tracer->heap.count = 0;
    if (from.junction >= 0)
        offer(tracer, from.junction, 0, NO_DART);
    for (int end = 0; end < 2 && from.junction < 0; end++)
        offer(tracer, graph->chains[from.chain].ends[end], graph->sites[from.site].to_end[end],
              -2 - (2 * from.chain + !end));

    /*
     * On one chain, the leg stays inside unless a way round is as cheap as the leg is known to be.
     */
    bool on_one_chain = from.junction < 0 && to.junction < 0 && from.chain == to.chain;
    double limit =
        on_one_chain ? problem_leg(walk->problem, from_node, to_node) * (1 + 1e-9) : INFINITY;
    int entering = NO_DART;
    int junction = find_way(tracer, to, limit, &entering);
    host_work(walk->host, problem_leg_ticks(walk->problem));
    if (junction < 0)
        return;
    for (; tracer->via[junction] >= 0; junction = dart_tail(graph, tracer->via[junction]))
        walk_count_passages(walk, tracer->via[junction], 1);
    if (tracer->via[junction] == -2 - tracer->entered && tracer->entered != NO_DART)
        walk_count_passages(walk, tracer->entered, 1);
    tracer->entered = entering;
}

Walk walk_new(Host *host, const Problem *problem, const Solution *solution)
{
    Walk walk = {host, problem, .graph = problem_chains(host, problem)};
    int junctions = walk.graph.junction_count;
    walk.passages = HOST_NEW(host, int, 2 * walk.graph.chain_count);
    walk.degree = HOST_NEW(host, int, junctions);

    HostMark mark = host_mark(host);
    Tracer tracer = {&walk,
                     find_spots(&walk),
                     NO_DART,
                     heap_new(host),
                     HOST_NEW(host, double, junctions),
                     HOST_NEW(host, int, junctions),
                     HOST_NEW(host, int, junctions),
                     0};
    for (int i = 1; i < solution->count - problem_has_free_finish(problem); i++)
        trace_leg(&tracer, solution->nodes[i - 1], solution->nodes[i]);
    for (int terminal = START; terminal <= FINISH; terminal++)
        walk.degree[tracer.spots[terminal].junction]++;
    host_release(host, mark);
    return walk;
}

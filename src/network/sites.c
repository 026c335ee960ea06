#include "network/sites.h"

#include "graph/dijkstra.h"

/*
 * Prizes whose sum has to be rounded cost the bound its last digit. So those are merged only where
 * that leaves at most half of the sites, and they are too many for the exact methods.
 */
#define MIN_SITES_TO_ROUND 12

/* Returns the costs from the nearest start or to the nearest finish, or NULL if one is free. */
static double *measure_reach(const StreetGraph *graph, const Problem *problem, Heading heading)
{
    int first = heading == OUTWARD ? START : FINISH;
    for (int node = first; node < problem_first_site(problem); node += 2)
        if (problem_is_free(problem, node))
            return NULL;
    Dijkstra search = dijkstra_new(graph->network->host, graph->digraphs->vertex_count);
    for (int node = first; node < problem_first_site(problem); node += 2)
        dijkstra_offer(&search, heading == OUTWARD ? graph->vertex[node] : graph->arrival[node], 0,
                       -1);
    dijkstra_finish(&search, &graph->digraphs[heading]);
    double *costs = search.cost;
    search.cost = NULL;
    dijkstra_free(&search);
    return costs;
}

/* `through` is a lower bound on the travel of any route that visits the site. */
static bool is_wanted(const StreetGraph *graph, const Problem *whole, int site, double through)
{
    bool in_reach = through < INFINITY && through <= graph->limit;
    if (whole->is_fleet)
        return in_reach || problem_requires(whole, site) ||
               (whole->planned && whole->planned[site].vehicle != NO_VEHICLE);

    /* Near a ban, a site with no prize may still be a place to turn round. */
    return in_reach && through + problem_service(whole, site) <= graph->limit &&
           (whole->prize[site] > 0 || graph->vertex[site] != graph->arrival[site]);
}

/* Writes the wanted sites, keyed by their vertex, and returns their number. */
static int list_wanted(const StreetGraph *graph, const Problem *whole, const double *after,
                       Keyed *wanted)
{
    Host *host = graph->network->host;
    const StreetGraph *unruled = street_graph_unruled(graph);
    HostMark mark = host_mark(host);
    const double *before = measure_reach(unruled, whole, OUTWARD);
    if (graph->unruled)
        after = measure_reach(unruled, whole, INWARD);
    int count = 0;
    for (int site = problem_first_site(whole); site < whole->node_count; site++) {
        int vertex = unruled->vertex[site];
        double through = vertex == NO_VERTEX
                             ? INFINITY
                             : (before ? before[vertex] : 0) + (after ? after[vertex] : 0);
        if (is_wanted(graph, whole, site, through))
            wanted[count++] = (Keyed){graph->vertex[site], site};
        host_work(host, 20);
    }
    host_release(host, mark);
    return count;
}

typedef struct {
    const Problem *problem;
    const double *points;
} SiteOrder;

/* Of two points at one place the richer comes first, and then the one that lies farther west. */
static int compare_sites(const void *context, int a, int b)
{
    const SiteOrder *order = context;
    if (order->problem->prize[a] != order->problem->prize[b])
        return order->problem->prize[a] > order->problem->prize[b] ? -1 : 1;
    const double *first = order->points + 2 * (size_t)a;
    const double *second = order->points + 2 * (size_t)b;
    int axis = first[0] == second[0];
    return (first[axis] > second[axis]) - (first[axis] < second[axis]);
}

/*
 * Makes one site of those at a place, and returns how many are left. Where stopping is the only
 * way to turn round, a route may come back for that, at most once for each other place.
 */
static int merge_sites(const StreetGraph *graph, const Problem *whole, Keyed *wanted, int count,
                       int *followers)
{
    int place_count = 0;
    for (int i = 0; i < count; i++)
        place_count += i == 0 || wanted[i].key != wanted[i - 1].key;
    if (place_count == count ||
        ((count < 2 * place_count || count < MIN_SITES_TO_ROUND) &&
         !prize_profile(graph->network->host, whole->prize, whole->node_count).sums_are_exact))
        return count;
    int kept = 0;
    for (int i = 0, copies = 0, last = START; i < count; i++, host_work(graph->network->host, 8)) {
        int site = wanted[i].item;
        copies = kept > 0 && wanted[kept - 1].key == wanted[i].key ? copies + 1 : 1;
        if (copies <= (graph->vertex[site] == graph->arrival[site] ? 1 : place_count))
            wanted[kept++] = wanted[i];
        else
            followers[last] = site;
        last = site;
    }
    return kept;
}

StreetSites street_sites_choose(const StreetGraph *graph, const Problem *whole,
                                const double *points)
{
    Host *host = graph->network->host;
    StreetSites sites = {.after = measure_reach(graph, whole, INWARD),
                         .followers = HOST_NEW(host, int, whole->node_count),
                         .original_count = whole->node_count,
                         .original_prizes = whole->prize};
    Keyed *wanted = HOST_NEW(host, Keyed, whole->node_count);
    int count = list_wanted(graph, whole, sites.after, wanted);
    if (!whole->is_fleet)
        sort_keyed_then(host, wanted, (size_t)count, compare_sites, &(SiteOrder){whole, points});
    if (!whole->is_fleet && !whole->service && !whole->required)
        count = merge_sites(graph, whole, wanted, count, sites.followers);

    int terminals = problem_first_site(whole);
    sites.nodes = HOST_NEW(host, int, terminals + count);
    for (int node = 0; node < terminals + count; node++, host_work(host, 2))
        sites.nodes[node] = node < terminals ? node : wanted[node - terminals].item;
    host_free(host, wanted);
    sites.problem = problem_subset(host, whole, sites.nodes, terminals + count);
    for (int node = terminals; node < terminals + count; node++) {
        PrizeSum sum = {0};
        for (int site = sites.nodes[node]; site != START;
             site = sites.followers[site], host_work(host, 5))
            prize_sum_add(&sum, whole->prize[site]);
        sites.problem.prize[node] = prize_sum_ceiling(sum);
    }
    return sites;
}

Solution street_sites_expand(Host *host, const StreetSites *sites, const Solution *solution)
{
    Solution expanded = {.nodes = HOST_NEW(host, int, sites->original_count)};
    for (int i = 0; i < solution->count; i++) {
        int node = sites->nodes[solution->nodes[i]];
        do {
            expanded.nodes[expanded.count++] = node;
            node = sites->followers[node];
            host_work(host, 3);
        } while (node != START);
    }
    return expanded;
}

double street_sites_prize(const StreetSites *sites, const Solution *expanded)
{
    return solution_prize(&(Problem){.prize = (double *)sites->original_prizes}, expanded);
}

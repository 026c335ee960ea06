#include "network/street_graph.h"

#include "graph/dijkstra.h"

/* Far more than the rounding in a sum of MAX_EDGES costs. */
#define ROUNDING_MARGIN 1e-8

/*
 * The parts of an edge are cut to so many bits of its cost. Their sums are then exact, so that a
 * way round a block whose sides cost 100 comes to 400 wherever its stops lie.
 */
#define PART_BITS 42

/* Once half the limit has taken a search over this share of the network, it will cut off little. */
#define MAX_USEFUL_REACH 0.3

double street_travel_limit(const Problem *problem)
{
    double limit = 0;
    for (int i = 0; i < problem->vehicle_count; i++) {
        const Vehicle *vehicle = &problem->vehicles[i];
        /* Instants can be so large that the clock rounds off more than a share of the route. */
        double clock = isfinite(vehicle->shift.close) ? 1e-12 * fabs(vehicle->shift.close) : 0;
        double duration = vehicle_max_duration(vehicle) + clock;
        limit = fmax(limit, fmin(duration * vehicle->speed, vehicle->max_travel));
    }
    return limit * (1 + ROUNDING_MARGIN);
}

/* Lower bounds on the cost from any start, or to any finish. NULL stands for 0 everywhere. */
static const double *bound_reach(const Network *network, const Problem *problem,
                                 const Place *places, Heading heading, double limit)
{
    int first = heading == OUTWARD ? START : FINISH;
    for (int node = first; node < problem_first_site(problem); node += 2)
        if (problem_is_free(problem, node) || isinf(limit))
            return NULL;

    Dijkstra search = dijkstra_new(network->host, network->vertex_count);
    for (int node = first; node < problem_first_site(problem); node += 2)
        for (int end = 0; end < 2; end++)
            dijkstra_offer(&search, network->edges[places[node].edge].ends[end], 0, -1);
    for (int vertex = 0; (vertex = dijkstra_take(&search)) != NO_VERTEX;) {
        if (search.seen_count > MAX_USEFUL_REACH * network->vertex_count &&
            search.cost[vertex] < limit / 2)
            return NULL;
        for (int i = network->first[vertex]; i < network->first[vertex + 1]; i++) {
            int end = network->incident[i] % 2;
            const Edge *edge = &network->edges[network->incident[i] / 2];
            double cost = search.cost[vertex] + edge_cost_from(edge, end, heading);
            if (cost <= limit)
                dijkstra_offer(&search, edge->ends[!end], cost, -1);
            host_work(network->host, 20);
        }
    }
    return search.cost;
}

/* An edge's own cost is left out, as a route may turn round on it. */
static bool *choose_edges(const Network *network, const Problem *problem, const Place *places,
                          int *count)
{
    Host *host = network->host;
    bool *chosen = HOST_NEW(host, bool, network->edge_count);
    HostMark mark = host_mark(host);
    double limit = street_travel_limit(problem);
    const double *reach[2] = {bound_reach(network, problem, places, OUTWARD, limit), NULL};
    reach[INWARD] = bound_reach(network, problem, places, INWARD, limit);
    for (int node = 0; node < problem_first_site(problem); node++)
        if (places[node].edge != NO_EDGE)
            chosen[places[node].edge] = true;

    for (int i = 0; i < network->edge_count; i++) {
        const int *ends = network->edges[i].ends;
        double through = 0;
        for (int heading = 0; heading < 2; heading++)
            if (reach[heading])
                through += fmin(reach[heading][ends[0]], reach[heading][ends[1]]);
        chosen[i] |= through <= limit && edge_is_open(&network->edges[i]);
        *count += chosen[i];
        host_work(host, 10);
    }
    host_release(host, mark);
    return chosen;
}

static int compare_places(const void *places, int a, int b)
{
    const Place *first = (const Place *)places + a;
    const Place *second = (const Place *)places + b;
    if (first->share != second->share)
        return first->share < second->share ? -1 : 1;
    if (first->segment != second->segment)
        return first->segment - second->segment;
    for (int axis = 0; axis < 3; axis++)
        if (first->point[axis] != second->point[axis])
            return first->point[axis] < second->point[axis] ? -1 : 1;
    return 0;
}

typedef struct {
    StreetGraph *graph;
    double limit;
    int *renumbered; /* of each vertex of the network: its number here plus 1, or 0 */
    int vertex_count;
} Splitter;

static int keep_vertex(Splitter *splitter, int vertex)
{
    if (!splitter->renumbered[vertex])
        splitter->renumbered[vertex] = ++splitter->vertex_count;
    return splitter->renumbered[vertex] - 1;
}

static double cost_up_to(double cost, double share)
{
    if (share == 0 || cost == 0)
        return 0;
    if (share == 1)
        return cost;
    int shift = PART_BITS - ilogb(cost);
    return fmin(cost, ldexp(nearbyint(ldexp(cost * share, shift)), -shift));
}

static void add_part(Splitter *splitter, EdgePart part, int from, int to)
{
    StreetGraph *graph = splitter->graph;
    const Edge *edge = &graph->network->edges[part.edge];
    double begin = part.nodes[0] < 0 ? 0 : graph->places[part.nodes[0]].share;
    double end = part.nodes[1] < 0 ? 1 : graph->places[part.nodes[1]].share;
    ArcPair *pair = &graph->pairs[graph->part_count];
    *pair = (ArcPair){.ends = {from, to}};
    for (int direction = 0; direction < 2; direction++) {
        double whole = edge->cost[direction];
        double cost = isinf(whole) ? whole : cost_up_to(whole, end) - cost_up_to(whole, begin);
        /* Some tables close a street by a huge cost, which the solver need not see. */
        pair->cost[direction] = cost <= splitter->limit ? cost : INFINITY;
    }
    graph->parts[graph->part_count++] = part;
    host_work(graph->network->host, 30);
}

/* `nodes` begins with those that lie on the edge, in order. Returns how many these are. */
static int split_edge(Splitter *splitter, int edge, const Keyed *nodes, int count)
{
    StreetGraph *graph = splitter->graph;
    const int *ends = graph->network->edges[edge].ends;
    int vertex = keep_vertex(splitter, ends[0]);
    int last = -1;
    int taken = 0;
    for (; taken < count && nodes[taken].key == edge; taken++) {
        int node = nodes[taken].item;
        double share = graph->places[node].share;
        if (share < 1 && share > (last < 0 ? 0 : graph->places[last].share)) {
            add_part(splitter, (EdgePart){edge, {last, node}}, vertex, splitter->vertex_count);
            vertex = splitter->vertex_count++;
            last = node;
        }
        graph->vertex[node] = share < 1 ? vertex : keep_vertex(splitter, ends[1]);
        host_work(graph->network->host, 20);
    }
    add_part(splitter, (EdgePart){edge, {last, -1}}, vertex, keep_vertex(splitter, ends[1]));
    return taken;
}

StreetGraph street_graph_new(const Network *network, const Problem *problem, const Place *places)
{
    Host *host = network->host;
    StreetGraph graph = {.network = network, .places = places};
    graph.vertex = HOST_NEW(host, int, problem->node_count);
    int edge_count = 0;
    bool *chosen = choose_edges(network, problem, places, &edge_count);

    Keyed *nodes = HOST_NEW(host, Keyed, problem->node_count);
    int count = 0;
    for (int node = 0; node < problem->node_count; node++) {
        graph.vertex[node] = NO_VERTEX;
        if (places[node].edge != NO_EDGE && chosen[places[node].edge])
            nodes[count++] = (Keyed){places[node].edge, node};
        host_work(host, 5);
    }
    sort_keyed_then(host, nodes, (size_t)count, compare_places, places);

    graph.pairs = HOST_NEW(host, ArcPair, edge_count + count);
    graph.parts = HOST_NEW(host, EdgePart, edge_count + count);
    Splitter splitter = {&graph, street_travel_limit(problem),
                         HOST_NEW(host, int, network->vertex_count), 0};
    for (int edge = 0, done = 0; edge < network->edge_count; edge++) {
        if (chosen[edge])
            done += split_edge(&splitter, edge, nodes + done, count - done);
        host_work(host, 1);
    }
    host_free(host, splitter.renumbered);
    host_free(host, nodes);
    host_free(host, chosen);

    for (Heading heading = OUTWARD; heading <= INWARD; heading++)
        graph.digraphs[heading] =
            digraph_new(host, splitter.vertex_count, graph.pairs, graph.part_count, heading);
    return graph;
}

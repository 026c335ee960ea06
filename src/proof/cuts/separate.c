/*
 * A route that visits a site in a set without terminals crosses the set's border twice. Minimum
 * cuts find the sets where the solution does not. Sites are taken by falling value, so that each
 * can join the sink once it is done, which keeps later flows short.
 */
#include "proof/cuts/separate.h"

#include "base/random.h"
#include "base/sort.h"
#include "proof/cuts/max_flow.h"

/* With up to this many paths, cuts that two of them must cross are looked for too. */
#define MAX_PAIRED_PATHS 6

typedef struct {
    Relaxation *relaxation;
    const CompleteGraph *graph;
    Incidence incidence;
    MaxFlow flow;
    int *owner; /* the nearest node in the solution */
    int *members, *witnesses;
} Separator;

static double site_value(const Separator *separator, int node)
{
    return separator->relaxation->vertices[node].y.value;
}

static void add_set(Separator *separator, const int *nodes, int size, double least, int witnesses)
{
    Cut draft = {.size = size,
                 .nodes = (int *)nodes,
                 .witness_count = witnesses,
                 .witnesses = separator->witnesses,
                 .weight = witnesses > 0 ? 1.0 / witnesses : 0,
                 .rhs = least};
    relaxation_add_cut(separator->relaxation, &separator->incidence, &draft);
}

/*
 * The cut uses the mean of all sites that show the violation. With just one of them, the program
 * would simply move to another.
 */
static void add_site_cut(Separator *separator, const int *nodes, int size, double crossing,
                         double highest)
{
    double threshold = (crossing / 2 + highest) / 2 - INTEGRAL_TOLERANCE;
    int witnesses = 0;
    for (int i = 0; i < size; i++) {
        if (separator->relaxation->vertices[nodes[i]].y.lower) {
            add_set(separator, nodes, size, 1, 0);
            return;
        }
        if (site_value(separator, nodes[i]) >= threshold)
            separator->witnesses[witnesses++] = nodes[i];
    }
    add_set(separator, nodes, size, 0, witnesses);
}

/*
 * Lists the flow's side and the unvisited sites nearest to it. Without those sites, the program
 * could get round the cut through them.
 */
static int close_side(Separator *separator)
{
    int size = 0;
    for (int node = 0; node < separator->graph->count; node++)
        if (max_flow_side_holds(&separator->flow, node) ||
            (separator->owner[node] >= 0 &&
             max_flow_side_holds(&separator->flow, separator->owner[node])))
            separator->members[size++] = node;
    host_work(separator->graph->host, 2 * (uint64_t)separator->graph->count);
    return size;
}

/* Every route crosses each set around the origins 2 * least times. */
static void separate_origins(Separator *separator, double least)
{
    MaxFlow *flow = &separator->flow;
    if (max_flow_push(flow, 2 * (least - MIN_VIOLATION)))
        return;
    add_set(separator, flow->side, flow->side_count, least, 0);
    int size = close_side(separator);
    if (size > flow->side_count)
        add_set(separator, separator->members, size, least, 0);
}

static void separate_balls(Separator *separator)
{
    for (int i = 0, rows = separator->relaxation->row_count; i < rows; i++) {
        if (!separator->relaxation->rows[i].enters)
            continue;
        const Cut *ball = separator->relaxation->rows[i].cut;
        max_flow_reset(&separator->flow);
        for (int k = 0; k < ball->size; k++)
            max_flow_add_origin(&separator->flow, ball->nodes[k]);
        separate_origins(separator, 1);
    }
}

/* Each of these ends is joined to the other end of its own path. They may be the same. */
static void separate_ends(Separator *separator, int first, int second)
{
    MaxFlow *flow = &separator->flow;
    max_flow_reset(flow);
    for (int terminal = 0; terminal < separator->graph->terminals; terminal++)
        flow->is_sink[terminal] = terminal == (first ^ 1) || terminal == (second ^ 1);
    max_flow_add_origin(flow, first);
    if (second != first)
        max_flow_add_origin(flow, second);
    separate_origins(separator, flow->origin_count / 2.0);
}

static void separate_paths(Separator *separator)
{
    int terminals = separator->graph->terminals;
    for (int end = 0; end < terminals && !separator->graph->round_trip; end++) {
        separate_ends(separator, end, end);
        for (int other = 0; other < end / 2 * 2 && terminals <= 2 * MAX_PAIRED_PATHS; other++)
            separate_ends(separator, end, other);
    }
}

static void separate_sites(Separator *separator)
{
    const CompleteGraph *graph = separator->graph;
    MaxFlow *flow = &separator->flow;
    Keyed *order = HOST_NEW(graph->host, Keyed, graph->count);
    Random random = {(uint64_t)separator->relaxation->edge_count};
    int count = 0;
    for (int site = graph->terminals; site < graph->count; site++)
        if (site_value(separator, site) > MIN_VIOLATION)
            order[count++] = (Keyed){
                INTEGRAL_TOLERANCE * random_unit(&random) - site_value(separator, site), site};
    sort_keyed(graph->host, order, (size_t)count);

    max_flow_reset(flow);
    for (int i = 0; i < count; i++) {
        double value = site_value(separator, order[i].item);
        max_flow_add_origin(flow, order[i].item);
        if (!max_flow_push(flow, 2 * (value - MIN_VIOLATION)))
            add_site_cut(separator, flow->side, flow->side_count, flow->value, value);
        max_flow_make_sinks(flow);
    }
    host_free(graph->host, order);
}

/* No edge may have a greater value than either of its ends. */
static void separate_pairs(Separator *separator)
{
    const CompleteGraph *graph = separator->graph;
    for (int i = 0; i < separator->relaxation->edge_count; i++) {
        const Edge *edge = &separator->relaxation->edges[i];
        int pair[2] = {edge->from, edge->to};
        int higher = site_value(separator, pair[1]) > site_value(separator, pair[0]);
        if (edge->x.value <= site_value(separator, pair[!higher]) + MIN_VIOLATION)
            continue;
        separator->witnesses[0] = pair[higher];
        if (pair[0] < graph->terminals || pair[1] < graph->terminals)
            add_set(separator, pair, 2, 0.5, 0);
        else
            add_set(separator, pair, 2, 0, 1);
    }
    host_work(graph->host, 4 * (uint64_t)separator->relaxation->edge_count);
}

/* Finds for each unvisited node a near one in the solution, by spreading along short edges. */
static void find_owners(Separator *separator)
{
    const CompleteGraph *graph = separator->graph;
    int *owner = separator->owner;
    double *gap = HOST_NEW(graph->host, double, graph->count);
    for (int node = 0; node < graph->count; node++) {
        bool used = separator->flow.support.first[node + 1] > separator->flow.support.first[node];
        owner[node] = used || node < graph->terminals ? node : -1;
        gap[node] = owner[node] < 0 ? INFINITY : 0;
    }
    for (int pass = 0; pass < 3; pass++) {
        for (int i = 0; i < graph->count; i++) {
            int node = pass % 2 ? i : graph->count - 1 - i;
            for (int k = 0; k <= COMPLETE_GRAPH_NEIGHBOURS; k++) {
                int other = k < COMPLETE_GRAPH_NEIGHBOURS
                                ? graph->neighbours[node * COMPLETE_GRAPH_NEIGHBOURS + k]
                                : graph->parent[node];
                if (other < 0 || owner[other] == owner[node])
                    continue;
                for (int way = 0; way < 2; way++) {
                    int giver = way ? node : other;
                    int taker = way ? other : node;
                    if (owner[giver] < 0 || gap[taker] == 0)
                        continue;
                    double distance = complete_graph_distance(graph, owner[giver], taker);
                    if (distance < gap[taker]) {
                        gap[taker] = distance;
                        owner[taker] = owner[giver];
                    }
                }
            }
        }
        host_work(graph->host, 50 * (uint64_t)graph->count);
    }
    host_free(graph->host, gap);
}

int separate_connections(Relaxation *relaxation)
{
    const CompleteGraph *graph = relaxation->graph;
    Host *host = graph->host;
    int before = relaxation->row_count;
    Separator separator = {.relaxation = relaxation,
                           .graph = graph,
                           .incidence = incidence_new(relaxation, 0),
                           .flow = max_flow_new(relaxation),
                           .owner = HOST_NEW(host, int, graph->count),
                           .members = HOST_NEW(host, int, graph->count),
                           .witnesses = HOST_NEW(host, int, graph->count)};
    find_owners(&separator);
    separate_balls(&separator);
    separate_paths(&separator);
    separate_pairs(&separator);
    separate_sites(&separator);

    host_free(host, separator.witnesses);
    host_free(host, separator.members);
    host_free(host, separator.owner);
    max_flow_free(&separator.flow);
    incidence_free(host, &separator.incidence);
    return relaxation->row_count - before;
}

#include "proof/lp/relaxation.h"

#include <string.h>

#include "core/sort.h"

#define MAX_ROW_IDLE 3
#define MAX_EDGE_IDLE 5

static void activate(Relaxation *relaxation, int node)
{
    Vertex *vertex = &relaxation->vertices[node];
    if (vertex->active)
        return;
    vertex->active = true;
    vertex->y.position = BASIC;
    vertex->port_position[OUT] = AT_LOWER;
    vertex->port_position[IN] = BASIC;
    if (network_degree(relaxation->network, node, OUT) == 0) {
        vertex->port_position[OUT] = BASIC;
        vertex->port_position[IN] = AT_LOWER;
    }
}

void relaxation_add_edge(Relaxation *relaxation, int from, int to)
{
    const Network *network = relaxation->network;
    if (relaxation->edge_count == relaxation->edge_room) {
        relaxation->edge_room = 2 * relaxation->edge_room + 16;
        relaxation->edges = host_resize(network->host, relaxation->edges,
                                        (size_t)relaxation->edge_room, sizeof(Edge));
    }
    double cost = problem_leg(&network->problem, from, to) * network->cost_scale;
    host_work(network->host, problem_leg_ticks(&network->problem));
    relaxation->edges[relaxation->edge_count++] = (Edge){from, to, cost, {.upper = true}};
    activate(relaxation, from);
    activate(relaxation, to);
}

void relaxation_fix_site(Relaxation *relaxation, int site, bool visited)
{
    relaxation->vertices[site].y.lower = relaxation->vertices[site].y.upper = visited;
    if (visited)
        activate(relaxation, site);
}

static int compare_nodes(const void *context, int a, int b)
{
    (void)context;
    return a - b;
}

static bool inner_is_sparser(const Relaxation *relaxation, const Incidence *incidence,
                             const Cut *cut)
{
    Host *host = relaxation->network->host;
    bool *inside = HOST_NEW(host, bool, relaxation->network->count);
    for (int i = 0; i < cut->size; i++)
        inside[cut->nodes[i]] = true;
    int inner = 0;
    int outer = 2 * cut->witness_count;
    for (int i = 0; i < cut->size; i++) {
        int node = cut->nodes[i];
        if (node < relaxation->network->terminals)
            continue;
        inner += 2;
        for (int k = incidence->first[node]; k < incidence->first[node + 1]; k++) {
            if (inside[edge_other(&relaxation->edges[incidence->edges[k]], node)])
                inner++;
            else
                outer += 2;
        }
    }
    host_work(host, 200 + 3 * (uint64_t)(inner + outer));
    host_free(host, inside);
    return inner <= outer;
}

static int *store(int **next, const int *source, int count)
{
    int *begin = *next;
    for (int i = 0; i < count; i++)
        begin[i] = source[i];
    *next += count;
    return begin;
}

Row *relaxation_add_cut(Relaxation *relaxation, const Incidence *incidence, const Cut *draft)
{
    Host *host = relaxation->network->host;
    int numbers = draft->size + draft->witness_count + 2 * draft->tooth_count;
    Cut *cut = host_alloc(host, 1, sizeof(Cut) + (size_t)numbers * sizeof(int));
    int *next = cut->storage;
    *cut = *draft;
    cut->references = 1;
    cut->nodes = store(&next, draft->nodes, draft->size);
    cut->witnesses = store(&next, draft->witnesses, draft->witness_count);
    cut->teeth = store(&next, draft->teeth, 2 * draft->tooth_count);
    sort_items(host, cut->nodes, (size_t)cut->size, compare_nodes, NULL);
    cut->inner = inner_is_sparser(relaxation, incidence, cut);

    if (relaxation->row_count == relaxation->row_room) {
        relaxation->row_room = 2 * relaxation->row_room + 16;
        relaxation->rows =
            host_resize(host, relaxation->rows, (size_t)relaxation->row_room, sizeof(Row));
    }
    relaxation->rows[relaxation->row_count] = (Row){.cut = cut, .position = BASIC};
    return &relaxation->rows[relaxation->row_count++];
}

static void *duplicate(Host *host, const void *source, int count, size_t size)
{
    void *copy = host_alloc(host, (size_t)count, size);
    if (count > 0)
        memcpy(copy, source, (size_t)count * size);
    host_work(host, 100 + (uint64_t)count * size / 8);
    return copy;
}

Relaxation *relaxation_copy(const Relaxation *relaxation)
{
    Host *host = relaxation->network->host;
    Relaxation *copy = duplicate(host, relaxation, 1, sizeof(Relaxation));
    copy->vertices = duplicate(host, copy->vertices, copy->network->count, sizeof(Vertex));
    copy->edges = duplicate(host, copy->edges, copy->edge_count, sizeof(Edge));
    copy->rows = duplicate(host, copy->rows, copy->row_count, sizeof(Row));
    copy->edge_room = copy->edge_count;
    copy->row_room = copy->row_count;
    for (int i = 0; i < copy->row_count; i++)
        copy->rows[i].cut->references++;
    return copy;
}

static void let_go(Host *host, Cut *cut)
{
    if (--cut->references == 0)
        host_free(host, cut);
}

void relaxation_free(Relaxation *relaxation)
{
    if (!relaxation)
        return;
    Host *host = relaxation->network->host;
    for (int i = 0; i < relaxation->row_count; i++)
        let_go(host, relaxation->rows[i].cut);
    host_free(host, relaxation->rows);
    host_free(host, relaxation->edges);
    host_free(host, relaxation->vertices);
    host_free(host, relaxation);
}

static void purge_rows(Relaxation *relaxation)
{
    int kept = 0;
    for (int i = 0; i < relaxation->row_count; i++) {
        Row row = relaxation->rows[i];
        if (row.position == BASIC && row.idle >= MAX_ROW_IDLE && !row.decides)
            let_go(relaxation->network->host, row.cut);
        else
            relaxation->rows[kept++] = row;
    }
    relaxation->row_count = kept;
}

static bool is_spare(const Relaxation *relaxation, const Edge *edge)
{
    if (edge->x.position != AT_LOWER || edge->x.lower)
        return false;
    if (!relaxation->vertices[edge->from].y.upper || !relaxation->vertices[edge->to].y.upper)
        return true;
    return edge->x.upper && edge->x.idle >= MAX_EDGE_IDLE; /* pricing must see a forbidden edge */
}

void relaxation_purge(Relaxation *relaxation)
{
    const Network *network = relaxation->network;
    purge_rows(relaxation);

    bool *joined = HOST_NEW(network->host, bool, network->count);
    int kept = 0;
    for (int i = 0; i < relaxation->edge_count; i++) {
        Edge edge = relaxation->edges[i];
        if (is_spare(relaxation, &edge))
            continue;
        joined[edge.from] = joined[edge.to] = true;
        relaxation->edges[kept++] = edge;
    }
    relaxation->edge_count = kept;

    for (int site = network->terminals; site < network->count; site++) {
        Vertex *vertex = &relaxation->vertices[site];
        int basic = vertex->y.position == BASIC;
        for (int port = OUT; port <= network->in_port; port++)
            basic += vertex->port_position[port] == BASIC;
        if (!joined[site] && !vertex->y.lower && basic == network->in_port + 1) {
            vertex->active = false;
            vertex->y.value = 0;
        }
    }
    host_work(network->host, 5 * (uint64_t)(network->count + kept + relaxation->row_count));
    host_free(network->host, joined);
}

Incidence incidence_new(const Relaxation *relaxation, double least_value)
{
    const Network *network = relaxation->network;
    Incidence incidence = {HOST_NEW(network->host, int, network->count + 2),
                           HOST_NEW(network->host, int, 2 * relaxation->edge_count)};
    for (int i = 0; i < relaxation->edge_count; i++) {
        const Edge *edge = &relaxation->edges[i];
        incidence.first[edge->from + 2] += edge->x.value >= least_value;
        incidence.first[edge->to + 2] += edge->x.value >= least_value;
    }
    for (int node = 0; node < network->count; node++)
        incidence.first[node + 2] += incidence.first[node + 1];
    for (int i = 0; i < relaxation->edge_count; i++) {
        const Edge *edge = &relaxation->edges[i];
        if (edge->x.value >= least_value) {
            incidence.edges[incidence.first[edge->from + 1]++] = i;
            incidence.edges[incidence.first[edge->to + 1]++] = i;
        }
    }
    host_work(network->host, 8 * (uint64_t)relaxation->edge_count + 2 * (uint64_t)network->count);
    return incidence;
}

void incidence_free(Host *host, Incidence *incidence)
{
    host_free(host, incidence->edges);
    host_free(host, incidence->first);
}

int incidence_find(const Incidence *incidence, const Relaxation *relaxation, int from, int to)
{
    int node = from > to ? from : to; /* a terminal may have many edges */
    for (int k = incidence->first[node]; k < incidence->first[node + 1]; k++) {
        const Edge *edge = &relaxation->edges[incidence->edges[k]];
        if (edge->from == from && edge->to == to)
            return incidence->edges[k];
    }
    return -1;
}

/* Keys the edge by its two ends, so that sorting brings repeats together. */
static void propose(const Network *network, Keyed *proposals, size_t *count, int from, int to)
{
    if (from < 0 || to < 0)
        return;
    int first = network->in_port == OUT && to < from ? to : from;
    int second = from + to - first;
    if (network_admits(network, first, second, network_leg_floor(network, first, second)))
        proposals[(*count)++] = (Keyed){(double)first * network->count + second, first};
    host_work(network->host, 30);
}

static void add_first_edges(Relaxation *relaxation)
{
    const Network *network = relaxation->network;
    const Standing *standing = network->standing;
    Keyed *proposals =
        HOST_NEW(network->host, Keyed, network->count * (2 * NETWORK_NEIGHBOURS + 3));
    int *number = HOST_NEW(network->host, int, standing->problem->node_count); /* plus 1 */
    size_t count = 0;
    for (int node = 0; node < network->count; node++) {
        number[network->original[node]] = node + 1;
        for (int k = 0; k <= NETWORK_NEIGHBOURS; k++) {
            int other = k < NETWORK_NEIGHBOURS ? network->neighbours[node * NETWORK_NEIGHBOURS + k]
                                               : network->parent[node];
            propose(network, proposals, &count, node, other);
            propose(network, proposals, &count, other, node);
        }
    }
    for (int i = 1; standing->found && i < standing->route.count; i++)
        propose(network, proposals, &count, number[standing->route.nodes[i - 1]] - 1,
                number[standing->route.nodes[i]] - 1);

    sort_keyed(network->host, proposals, count);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || proposals[i].key != proposals[i - 1].key)
            relaxation_add_edge(
                relaxation, proposals[i].item,
                (int)(proposals[i].key - (double)proposals[i].item * network->count));
    host_free(network->host, number);
    host_free(network->host, proposals);
}

Relaxation *relaxation_new(const Network *network)
{
    Relaxation *relaxation = HOST_NEW(network->host, Relaxation, 1);
    *relaxation = (Relaxation){.network = network,
                               .vertices = HOST_NEW(network->host, Vertex, network->count),
                               .resource_position = BASIC,
                               .bound = INFINITY};
    for (int node = 0; node < network->count; node++) {
        relaxation->vertices[node].y.upper = true;
        if (node < network->terminals || problem_requires(&network->problem, node))
            relaxation_fix_site(relaxation, node, true);
    }
    add_first_edges(relaxation);
    return relaxation;
}

bool solution_is_whole(const Relaxation *relaxation)
{
    for (int i = 0; i < relaxation->edge_count; i++)
        if (is_fractional(&relaxation->edges[i].x))
            return false;
    return true;
}

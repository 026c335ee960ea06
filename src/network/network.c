#include "network/network.h"

#include <string.h>

#include "base/decimal.h"
#include "base/hilbert.h"
#include "base/random.h"
#include "graph/adjacency.h"
#include "network/noding.h"
#include "network/orient.h"
#include "network/turns.h"
#include "network/twins.h"

/* Rows are gathered from all over memory, so each is fetched this many rows ahead. */
#define PREFETCH_LEAD 8

static int compare_rows(const void *table, int a, int b)
{
    const EdgeRow *first = edge_table_row(table, a);
    const EdgeRow *second = edge_table_row(table, b);
    if (first->edge.id != second->edge.id)
        return first->edge.id < second->edge.id ? -1 : 1;

    /* An id may come twice, as for the two directions of one street. Any fixed order will do. */
    int order = 0;
    if (!((const EdgeTable *)table)->lacks_vertices) /* else they depend on the order of rows */
        order = memcmp(first->vertex_ids, second->vertex_ids, sizeof first->vertex_ids);
    for (int direction = 0; direction < 2 && order == 0; direction++)
        order = (first->edge.cost[direction] > second->edge.cost[direction]) -
                (first->edge.cost[direction] < second->edge.cost[direction]);
    if (order == 0)
        order = first->edge.point_count - second->edge.point_count;
    if (order == 0)
        order = first->edge.dimensions - second->edge.dimensions;
    size_t numbers = (size_t)first->edge.point_count * (size_t)first->edge.dimensions;
    return order ? order : memcmp(first->edge.line, second->edge.line, numbers * sizeof(double));
}

static Keyed *sort_rows(const EdgeTable *table)
{
    Host *host = table->host;
    Keyed *order = HOST_NEW(host, Keyed, table->count);
    double *starts = HOST_NEW(host, double, 2 * table->count);
    for (int row = 0; row < table->count; row++) {
        memcpy(starts + 2 * (size_t)row, edge_table_row(table, row)->edge.line, sizeof(double[2]));
        order[row].item = row;
        host_work(host, 10);
    }
    if (table->count > 0)
        hilbert_set_keys(host, starts, 2, order, table->count);
    host_free(host, starts);
    sort_keyed_then(host, order, (size_t)table->count, compare_rows, table);
    return order;
}

/* Numbers vertices as they first appear, by a hash table with linear probing. */
typedef struct {
    int *slots; /* a vertex plus 1, or 0 */
    size_t mask;
    int64_t *ids; /* NULL if ids are small enough to be their own slots */
    int count;
} Numbering;

/* `id_limit` is above every id, or is 0 if nothing is known of them. */
static Numbering numbering_new(Host *host, int row_count, int id_limit)
{
    if (id_limit > 0)
        return (Numbering){.slots = HOST_NEW(host, int, id_limit)};
    size_t slots = 4;
    while (slots < 3 * (size_t)row_count)
        slots *= 2;
    return (Numbering){HOST_NEW(host, int, slots), slots - 1,
                       HOST_NEW(host, int64_t, 2 * row_count), 0};
}

static int number_vertex(Host *host, Numbering *numbering, int64_t id)
{
    size_t slot = (size_t)id;
    if (numbering->ids) {
        slot = random_bits(&(Random){(uint64_t)id}) & numbering->mask;
        for (; numbering->slots[slot] && numbering->ids[numbering->slots[slot] - 1] != id;
             host_work(host, 20))
            slot = (slot + 1) & numbering->mask;
        if (!numbering->slots[slot])
            numbering->ids[numbering->count] = id;
    }
    if (!numbering->slots[slot])
        numbering->slots[slot] = ++numbering->count;
    return numbering->slots[slot] - 1;
}

static void take_row(Network *network, const EdgeTable *table, const EdgeRow *row, int index)
{
    Edge *edge = &network->edges[index];
    *edge = row->edge;
    edge->back_id = edge->id;
    if (edge->dimensions < network->dimensions)
        network->dimensions = edge->dimensions;
    double length =
        table->lacks_costs || table->prizes == PRIZES_BY_LENGTH ? edge_length(network, index) : 0;
    for (int direction = FORWARD; direction <= BACKWARD; direction++) {
        if (table->lacks_costs) {
            edge->cost[direction] = length;
            network->cost_scale = decimal_scale(length, network->cost_scale);
        }
        if (network->rules)
            network->rules[2 * index + direction] = row->rules;
    }
    if (network->prizes)
        network->prizes[index] = table->prizes == PRIZES_BY_LENGTH ? length : row->prize;
}

static void gather_edges(Network *network, const EdgeTable *table, int id_limit)
{
    Host *host = network->host;
    Keyed *order = sort_rows(table);
    network->edge_count = table->count;
    network->edges = HOST_NEW(host, Edge, table->count);
    if (table->last_rules)
        network->rules = HOST_NEW(host, const TurnRules *, 2 * table->count);
    if (table->prizes != PRIZES_NOT_WANTED)
        network->prizes = HOST_NEW(host, double, table->count);

    Numbering numbering = numbering_new(host, table->count, id_limit);
    for (int i = 0; i < table->count; i++, host_work(host, 80)) {
        if (i + PREFETCH_LEAD < table->count) {
            const EdgeRow *ahead = edge_table_row(table, order[i + PREFETCH_LEAD].item);
            __builtin_prefetch(ahead);
            __builtin_prefetch(&ahead->prize);
        }
        const EdgeRow *row = edge_table_row(table, order[i].item);
        take_row(network, table, row, i);
        for (int end = 0; end < 2; end++)
            network->edges[i].ends[end] = number_vertex(host, &numbering, row->vertex_ids[end]);
    }
    network->vertex_count = numbering.count;
    host_free(host, numbering.ids);
    host_free(host, numbering.slots);
    host_free(host, order);
}

static void list_incident_edges(Network *network)
{
    Host *host = network->host;
    int *first = network->first = adjacency_begin(host, network->vertex_count);
    for (int arc = 0; arc < 2 * network->edge_count; arc++, host_work(host, 3))
        adjacency_count(first, network->edges[arc / 2].ends[arc % 2]);
    network->incident = HOST_NEW(host, int, adjacency_sum(host, first, network->vertex_count));
    for (int arc = 0; arc < 2 * network->edge_count; arc++, host_work(host, 4))
        network->incident[adjacency_place(first, network->edges[arc / 2].ends[arc % 2])] = arc;
}

static double scale_of_rows(const EdgeTable *table)
{
    double scale = 1;
    for (int i = 0; scale > 0 && i < table->count; i++, host_work(table->host, 5)) {
        const EdgeRow *row = edge_table_row(table, i);
        for (int direction = FORWARD; direction <= BACKWARD; direction++)
            scale = decimal_scale(row->edge.cost[direction], scale);
        scale = decimal_scale(row->rules ? row->rules->u_turn_cost : 0, scale);
    }
    return scale;
}

Network network_new(EdgeTable *table, const Spheroid *spheroid)
{
    Host *host = table->host;
    Network network = {.host = host,
                       .spheroid = spheroid,
                       .dimensions = 3,
                       .was_noded = table->lacks_vertices,
                       .costs_are_lengths = table->lacks_costs,
                       .cost_scale = scale_of_rows(table)};
    bool has_bans = table->has_bans;
    edge_table_close_marked(table);
    gather_edges(&network, table, network.was_noded ? node_lines(table, spheroid) : 0);
    edge_table_free_rows(table);

    list_incident_edges(&network);
    if (join_twins(&network, has_bans)) {
        host_free(host, network.incident);
        host_free(host, network.first);
        list_incident_edges(&network);
    }
    if (!network.was_noded)
        orient_lines(&network);
    turns_build(&network, network.prizes);
    return network;
}

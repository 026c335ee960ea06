#include "network/network.h"

#include <string.h>

#include "base/hilbert.h"
#include "base/random.h"
#include "graph/adjacency.h"
#include "network/orient.h"

/* Rows are gathered from all over memory, so each is fetched this many turns ahead. */
#define PREFETCH_LEAD 8

static int compare_rows(const void *table, int a, int b)
{
    const EdgeRow *first = edge_table_row(table, a);
    const EdgeRow *second = edge_table_row(table, b);
    if (first->edge.id != second->edge.id)
        return first->edge.id < second->edge.id ? -1 : 1;

    /* An id may come twice, as for the two directions of one street. Any fixed order will do. */
    int order = memcmp(first->vertex_ids, second->vertex_ids, sizeof first->vertex_ids);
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
    int64_t *ids;
    int count;
} Numbering;

static int number_vertex(Host *host, Numbering *numbering, int64_t id)
{
    size_t slot = random_bits(&(Random){(uint64_t)id}) & numbering->mask;
    while (numbering->slots[slot] && numbering->ids[numbering->slots[slot] - 1] != id) {
        slot = (slot + 1) & numbering->mask;
        host_work(host, 20);
    }
    if (!numbering->slots[slot]) {
        numbering->ids[numbering->count++] = id;
        numbering->slots[slot] = numbering->count;
    }
    return numbering->slots[slot] - 1;
}

static void gather_edges(Network *network, const EdgeTable *table, const Keyed *order)
{
    Host *host = network->host;
    size_t slots = 4;
    while (slots < 3 * (size_t)table->count)
        slots *= 2;
    Numbering numbering = {.slots = HOST_NEW(host, int, slots), .mask = slots - 1};
    numbering.ids = HOST_NEW(host, int64_t, 2 * table->count);

    for (int i = 0; i < table->count; i++) {
        if (i + PREFETCH_LEAD < table->count)
            __builtin_prefetch(edge_table_row(table, order[i + PREFETCH_LEAD].item));
        const EdgeRow *row = edge_table_row(table, order[i].item);
        network->edges[i] = row->edge;
        for (int end = 0; end < 2; end++)
            network->edges[i].ends[end] = number_vertex(host, &numbering, row->vertex_ids[end]);
        if (row->edge.dimensions < network->dimensions)
            network->dimensions = row->edge.dimensions;
        host_work(host, 80);
    }
    network->vertex_count = numbering.count;
    host_free(host, numbering.ids);
    host_free(host, numbering.slots);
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

Network network_new(EdgeTable *table, const Spheroid *spheroid)
{
    Host *host = table->host;
    Network network = {
        .host = host, .spheroid = spheroid, .dimensions = 3, .edge_count = table->count};
    Keyed *order = sort_rows(table);
    network.edges = HOST_NEW(host, Edge, table->count);
    gather_edges(&network, table, order);
    host_free(host, order);
    edge_table_free_rows(table);

    list_incident_edges(&network);
    orient_lines(&network);
    return network;
}

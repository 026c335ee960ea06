#include "network/edge_table.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/array.h"

/* osm2po gives a closed direction a million hours. Users turn those into minutes or seconds. */
#define CLOSED_MARK 1e6

/* A mark is a real cost after all, unless it is this many times the mean of the other costs. */
#define MIN_MARK_RATIO 100

static EdgeRow *next_row(EdgeTable *table)
{
    assert(table->count < MAX_EDGES);
    int chunk = table->count / ROWS_PER_CHUNK;
    if (table->count % ROWS_PER_CHUNK == 0) {
        ARRAY_RESERVE(table->host, table->chunks, table->chunk_capacity, chunk + 1);
        table->chunks[chunk].rows = HOST_NEW(table->host, EdgeRow, ROWS_PER_CHUNK);
    }
    host_work(table->host, 50);
    return edge_table_row(table, table->count++);
}

EdgeRow *edge_table_add(EdgeTable *table, int point_count, int dimensions)
{
    assert(point_count >= 2 && (dimensions == 2 || dimensions == 3));
    EdgeRow *row = next_row(table);
    row->edge.line = pool_take(table->host, &table->lines, (size_t)point_count * (size_t)dimensions,
                               sizeof(double));
    row->edge.point_count = point_count;
    row->edge.dimensions = (uint8_t)dimensions;
    host_work(table->host, 10 * (uint64_t)point_count);
    return row;
}

EdgeRow *edge_table_add_copy(EdgeTable *table, const EdgeRow *row)
{
    EdgeRow *copy = next_row(table);
    *copy = *row;
    return copy;
}

static const int64_t *keep_ids(EdgeTable *table, const int64_t *ids, int count)
{
    if (count == 0)
        return NULL;
    int64_t *kept = pool_take(table->host, &table->rules, (size_t)count, sizeof *kept);
    return memcpy(kept, ids, (size_t)count * sizeof *kept);
}

static bool lists_edges(const TurnRules *rules)
{
    return rules->only_count > 0 || rules->ban_size > 0;
}

const TurnRules *edge_table_keep_rules(EdgeTable *table, const TurnRules *rules)
{
    const TurnRules *last = table->last_rules;
    if (!lists_edges(rules) && rules->u_turn_cost == 0)
        return NULL;
    if (!lists_edges(rules) && last && !lists_edges(last) &&
        last->u_turn_cost == rules->u_turn_cost)
        return last;

    /* The ids may share a pool with the rules, since both are aligned to 8 bytes. */
    TurnRules *kept = pool_take(table->host, &table->rules, 1, sizeof *kept);
    *kept = *rules;
    kept->only = keep_ids(table, rules->only, rules->only_count);
    kept->bans = keep_ids(table, rules->bans, rules->ban_size);
    table->has_bans |= lists_edges(rules);
    return table->last_rules = kept;
}

static bool is_mark(double cost)
{
    return cost == CLOSED_MARK || cost == 60 * CLOSED_MARK || cost == 3600 * CLOSED_MARK;
}

void edge_table_close_marked(EdgeTable *table)
{
    double sum = 0;
    int count = 0, marks = 0;
    for (int arc = 0; arc < 2 * table->count; arc++, host_work(table->host, 3)) {
        double cost = edge_table_row(table, arc / 2)->edge.cost[arc % 2];
        marks += is_mark(cost);
        if (!is_mark(cost) && cost < INFINITY) {
            sum += cost;
            count++;
        }
    }
    for (int arc = 0; marks > 0 && count > 0 && arc < 2 * table->count; arc++) {
        double *cost = &edge_table_row(table, arc / 2)->edge.cost[arc % 2];
        if (is_mark(*cost) && *cost >= MIN_MARK_RATIO * (sum / count))
            *cost = INFINITY;
        host_work(table->host, 3);
    }
}

void edge_table_free_rows(EdgeTable *table)
{
    for (int chunk = 0; chunk * ROWS_PER_CHUNK < table->count; chunk++) {
        host_free(table->host, table->chunks[chunk].rows);
        host_work(table->host, 1000);
    }
    host_free(table->host, table->chunks);
    *table = (EdgeTable){.host = table->host};
}

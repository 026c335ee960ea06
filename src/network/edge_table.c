#include "network/edge_table.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/array.h"

/* osm2po gives a closed direction a million hours. Users turn those into minutes or seconds. */
#define CLOSED_MARK 1e6

/* A mark is a real cost after all, unless it is this many times the mean of the other costs. */
#define MIN_MARK_RATIO 100

/*
 * One allocation holds this share of the chunks before it. Small ones would leave holes between the
 * lines when they are freed, which no later array could use.
 */
#define GROWTH_DIVISOR 16

static int chunks_allocated_with(int first)
{
    return 1 + first / GROWTH_DIVISOR;
}

static void add_chunks(EdgeTable *table)
{
    int count = chunks_allocated_with(table->chunk_count);
    ARRAY_RESERVE(table->host, table->chunks, table->chunk_capacity, table->chunk_count + count);
    EdgeRow *rows = HOST_NEW(table->host, EdgeRow, count * ROWS_PER_CHUNK);
    for (int i = 0; i < count; i++)
        table->chunks[table->chunk_count++].rows = rows + (size_t)i * ROWS_PER_CHUNK;
}

static EdgeRow *next_row(EdgeTable *table)
{
    assert(table->count < MAX_EDGES);
    if (table->count == table->chunk_count * ROWS_PER_CHUNK)
        add_chunks(table);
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

EdgeRow *edge_table_add_copy(EdgeTable *table, const EdgeRow *row, RowExtras extras)
{
    EdgeRow *copy = next_row(table);
    *copy = *row;
    edge_table_set_extras(table, table->count - 1, extras);
    return copy;
}

void edge_table_set_extras(EdgeTable *table, int row, RowExtras extras)
{
    EdgeChunk *chunk = &table->chunks[row / ROWS_PER_CHUNK];
    if (!chunk->extras && (extras.rules || extras.prize != 0 || extras.is_later_part))
        chunk->extras = HOST_NEW(table->host, RowExtras, ROWS_PER_CHUNK);
    if (chunk->extras)
        chunk->extras[row % ROWS_PER_CHUNK] = extras;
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

static bool has_mark(const EdgeTable *table)
{
    for (int row = 0; row < table->count; row++, host_work(table->host, 3)) {
        const double *cost = edge_table_row(table, row)->edge.cost;
        if (is_mark(cost[FORWARD]) || is_mark(cost[BACKWARD]))
            return true;
    }
    return false;
}

void edge_table_close_marked(EdgeTable *table)
{
    if (!has_mark(table))
        return;
    double sum = 0;
    int count = 0;
    for (int arc = 0; arc < 2 * table->count; arc++, host_work(table->host, 3)) {
        double cost = edge_table_row(table, arc / 2)->edge.cost[arc % 2];
        if (!is_mark(cost) && cost < INFINITY) {
            sum += cost;
            count++;
        }
    }
    for (int arc = 0; count > 0 && arc < 2 * table->count; arc++) {
        double *cost = &edge_table_row(table, arc / 2)->edge.cost[arc % 2];
        if (is_mark(*cost) && *cost >= MIN_MARK_RATIO * (sum / count))
            *cost = INFINITY;
        host_work(table->host, 3);
    }
}

void edge_table_free_rows(EdgeTable *table)
{
    for (int chunk = 0; chunk < table->chunk_count; chunk++, host_work(table->host, 1000))
        host_free(table->host, table->chunks[chunk].extras);
    for (int chunk = 0; chunk < table->chunk_count; chunk += chunks_allocated_with(chunk))
        host_free(table->host, table->chunks[chunk].rows);
    host_free(table->host, table->chunks);
    *table = (EdgeTable){.host = table->host};
}

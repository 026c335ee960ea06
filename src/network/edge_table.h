/* The edges of a street network as the caller lists them, in any order. */
#ifndef ORIENTEERING_NETWORK_EDGE_TABLE_H
#define ORIENTEERING_NETWORK_EDGE_TABLE_H

#include "graph/arcs.h"
#include "graph/pool.h"

#define MAX_EDGES 20000000

typedef struct {
    /* A Network sets these two. */
    int ends[2];     /* the numbers of source and target */
    int64_t back_id; /* of the row that serves BACKWARD */

    int64_t id;
    double cost[2]; /* by direction; not negative, and INFINITY where it is closed */
    double *line;   /* finite x, y and perhaps z of each point, from source to target */
    int point_count;
    uint8_t dimensions;
    bool no_stopping;
    bool goes_on[2]; /* by direction: the row's line was cut at the end that this arrives at */
} Edge;

static inline const double *edge_point(const Edge *edge, int index)
{
    return edge->line + (size_t)index * (size_t)edge->dimensions;
}

static inline const double *edge_end_point(const Edge *edge, int end)
{
    return edge_point(edge, end == 0 ? 0 : edge->point_count - 1);
}

/* What a row says about the turns from it. turn_rules.h tells what they mean. */
typedef struct {
    double u_turn_cost; /* INFINITY forbids it */
    const int64_t *only;
    const int64_t *bans; /* each is a count, followed by so many ids */
    int only_count, ban_size;
} TurnRules;

/*
 * Touching fresh memory is a third of the time that preparing a network takes. So a row keeps the
 * ids of its vertices in the fields that a Network sets, and what most rows lack lies apart.
 */
typedef union {
    Edge edge;
    int64_t vertex_ids[2];
} EdgeRow;

_Static_assert(offsetof(Edge, id) == sizeof(int64_t[2]), "the ids must cover no field of a row");

typedef struct {
    const TurnRules *rules; /* NULL if it has none */
    double prize;
    bool is_later_part; /* of one MULTILINESTRING with the row before, whose amounts it repeats */
} RowExtras;

/* Rows lie in chunks, because doubling one array would triple the memory that reading touches. */
#define ROWS_PER_CHUNK 512

typedef struct {
    EdgeRow *rows;
    RowExtras *extras; /* NULL while all are zeros */
} EdgeChunk;

typedef enum {
    PRIZES_NOT_WANTED,
    PRIZES_GIVEN,
    PRIZES_BY_LENGTH
} EdgePrizes;

/* A new table is all zeros, except for the host and the fields that describe its columns. */
typedef struct {
    Host *host;
    bool lacks_vertices; /* lines connect where they share a point */
    bool lacks_costs;    /* an edge costs its length, both ways */
    EdgePrizes prizes;   /* with prizes on its edges, a network is for walks and not for legs */

    EdgeChunk *chunks;
    int count, chunk_count, chunk_capacity;
    Pool lines, rules;
    const TurnRules *last_rules; /* NULL until some row has rules */
    bool has_bans;               /* some rule is more than a cost for turning round */
} EdgeTable;

/* Adds a row with room for a line of at least 2 points. The caller fills in the rest. */
EdgeRow *edge_table_add(EdgeTable *table, int point_count, int dimensions);

/* Adds a copy of a row, which shares its line. */
EdgeRow *edge_table_add_copy(EdgeTable *table, const EdgeRow *row, RowExtras extras);

/* Returns a copy of the rules that lasts as long as the lines, or NULL if they say nothing. */
const TurnRules *edge_table_keep_rules(EdgeTable *table, const TurnRules *rules);

static inline EdgeRow *edge_table_row(const EdgeTable *table, int row)
{
    return &table->chunks[row / ROWS_PER_CHUNK].rows[row % ROWS_PER_CHUNK];
}

static inline RowExtras edge_table_extras(const EdgeTable *table, int row)
{
    const RowExtras *extras = table->chunks[row / ROWS_PER_CHUNK].extras;
    return extras ? extras[row % ROWS_PER_CHUNK] : (RowExtras){0};
}

void edge_table_set_extras(EdgeTable *table, int row, RowExtras extras);

/* Closes the directions whose cost is osm2po's mark for a closed one. */
void edge_table_close_marked(EdgeTable *table);

/* Frees the rows, but not their lines and rules. */
void edge_table_free_rows(EdgeTable *table);

#endif

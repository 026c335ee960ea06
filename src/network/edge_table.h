/* The edges of a street network as the caller lists them, in any order. */
#ifndef ORIENTEERING_NETWORK_EDGE_TABLE_H
#define ORIENTEERING_NETWORK_EDGE_TABLE_H

#include "graph/arcs.h"
#include "graph/pool.h"

#define MAX_EDGES 20000000

typedef struct {
    int64_t id;
    double cost[2]; /* by direction; not negative, and INFINITY where it is closed */
    double *line;   /* finite x, y and perhaps z of each point, from source to target */
    int point_count, dimensions;
    int ends[2]; /* source and target, once a Network has numbered them */
} Edge;

static inline const double *edge_point(const Edge *edge, int index)
{
    return edge->line + (size_t)index * (size_t)edge->dimensions;
}

static inline const double *edge_end_point(const Edge *edge, int end)
{
    return edge_point(edge, end == 0 ? 0 : edge->point_count - 1);
}

typedef struct {
    Edge edge;
    int64_t vertex_ids[2];
} EdgeRow;

/* Rows lie in chunks, as doubling one array would treble the memory that reading touches. */
#define ROWS_PER_CHUNK 512

typedef struct {
    EdgeRow *rows;
} EdgeChunk;

/* Begins as all zeros but for the host. */
typedef struct {
    Host *host;
    EdgeChunk *chunks;
    int count, chunk_capacity;
    Pool lines;
} EdgeTable;

/* Adds a row with room for a line of at least 2 points. The caller fills in the rest. */
EdgeRow *edge_table_add(EdgeTable *table, int point_count, int dimensions);

static inline const EdgeRow *edge_table_row(const EdgeTable *table, int row)
{
    return &table->chunks[row / ROWS_PER_CHUNK].rows[row % ROWS_PER_CHUNK];
}

/* Frees the rows, but not their lines. */
void edge_table_free_rows(EdgeTable *table);

#endif

/* Keeps what is read from each row of a query, and hands it back in order of id. */
#ifndef ORIENTEERING_PG_INPUT_ROWS_H
#define ORIENTEERING_PG_INPUT_ROWS_H

#include "pg/call.h"
#include "pg/input/query.h"

typedef struct {
    Call *call;
    size_t size; /* of a record, which begins with its int64 id */
    int limit;

    int count;
    struct Chunk *newest;
} Rows;

/* Returns a zeroed record that never moves. A row past the limit is an error. */
void *rows_add(Rows *rows, const UserQuery *query);

/* Returns pointers to the records, in order of id. A repeated id is an error. */
void **rows_by_id(const Rows *rows, const UserQuery *query);

/* Returns the position of an id in such a list, or -1. */
int rows_find(void *const *by_id, int count, int64 id);

#endif

/* A hash of the rows that a query gave, by which a later call can tell that it gets the same. */
#ifndef ORIENTEERING_PG_INPUT_DIGEST_H
#define ORIENTEERING_PG_INPUT_DIGEST_H

#include "postgres.h"

#include "executor/tuptable.h"

typedef struct {
    const char *name; /* of the argument that holds the query; a string constant */
    char *sql;
    uint64 hash;

    /* The values of these columns count. A position beyond the query's last column is ignored. */
    int column_count;
    int positions[FLEXIBLE_ARRAY_MEMBER];
} Digest;

/* It has room for `most_columns` positions, and none of them yet. */
Digest *digest_new(const char *name, const char *sql, int most_columns);
Digest *digest_copy(const Digest *digest);

/* Starts the hash afresh, from the name and type of every column. */
void digest_begin(Digest *digest, TupleDesc columns);

/*
 * The row must have its columns extracted. The order of the rows does not change the hash. This may
 * leave garbage in the current memory context.
 */
void digest_add_row(Digest *digest, TupleTableSlot *row);

#endif

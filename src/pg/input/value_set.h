/* Keeps one copy of each distinct run of bytes, in memory that counts against the call's cap. */
#ifndef ORIENTEERING_PG_INPUT_VALUE_SET_H
#define ORIENTEERING_PG_INPUT_VALUE_SET_H

#include "pg/call.h"

typedef struct {
    const void *bytes; /* aligned for any type */
    uint32 size, hash;
} SetValue;

/* Start with `call` alone. */
typedef struct {
    Call *call;
    SetValue *values; /* in the order in which they first came */
    int count, capacity;

    int *slots; /* an open hash table of positions in `values`, counted from 1 */
    uint32 slot_count;
    struct ValueBlock *newest;
} ValueSet;

/* Returns the value's position in `values`. */
int value_set_add(ValueSet *set, const void *bytes, size_t size);

void value_set_free(ValueSet *set);

#endif

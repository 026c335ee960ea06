/* Arrays that grow in the host's memory. */
#ifndef ORIENTEERING_BASE_ARRAY_H
#define ORIENTEERING_BASE_ARRAY_H

#include "base/host.h"

/* Returns the array with room for `needed` items, and raises `capacity` to what it now holds. */
void *array_grow(Host *host, void *items, int *capacity, size_t needed, size_t size);

/* Makes room for `needed` items. `items` may be NULL at a `capacity` of 0. */
#define ARRAY_RESERVE(host, items, capacity, needed)                                               \
    do {                                                                                           \
        if ((size_t)(needed) > (size_t)(capacity))                                                 \
            (items) = array_grow(host, items, &(capacity), (size_t)(needed), sizeof *(items));     \
    } while (0)

/* Returns a copy in a block of its own, or NULL if `items` is NULL. */
void *array_copy(Host *host, const void *items, size_t count, size_t size);

#endif

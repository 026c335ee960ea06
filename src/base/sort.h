/* A stable sort that can be cancelled, which qsort cannot. */
#ifndef ORIENTEERING_BASE_SORT_H
#define ORIENTEERING_BASE_SORT_H

#include "base/host.h"

typedef struct {
    double key;
    int item;
} Keyed;

/* Sorts by rising key. No key may be NaN. */
void sort_keyed(Host *host, Keyed *entries, size_t count);

/* Sorts by `compare`, which returns a negative number when a goes before b. */
void sort_items(Host *host, int *items, size_t count,
                int (*compare)(const void *context, int a, int b), const void *context);

/* Sorts by rising key, and by `compare` among equal keys. */
void sort_keyed_then(Host *host, Keyed *entries, size_t count,
                     int (*compare)(const void *context, int a, int b), const void *context);

/* Adds an entry to a short sorted list of the least ones seen. Returns the new count. */
static inline int keep_least(Keyed *kept, int count, int capacity, Keyed entry)
{
    if (count == capacity && entry.key >= kept[count - 1].key)
        return count;
    int slot = count < capacity ? count++ : count - 1;
    for (; slot > 0 && entry.key < kept[slot - 1].key; slot--)
        kept[slot] = kept[slot - 1];
    kept[slot] = entry;
    return count;
}

#endif

/* A stable sort that can be cancelled, which qsort cannot. */
#ifndef ORIENTEERING_SORT_H
#define ORIENTEERING_SORT_H

#include "core/host.h"

typedef struct {
    double key;
    int item;
} Keyed;

/* By rising key. No key is NaN. */
void sort_keyed(Host *host, Keyed *entries, size_t count);

/* By rising `compare`, which returns a negative number when a goes before b. */
void sort_items(Host *host, int *items, size_t count,
                int (*compare)(const void *context, int a, int b), const void *context);

#endif

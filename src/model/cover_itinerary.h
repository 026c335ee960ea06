/*
 * What a walk can collect if cost is no object. It can take all the streets of a strong component,
 * but once it has left one it cannot come back. So it is best off along the richest path through
 * the components, as when it has to choose one of several one-way dead ends.
 */
#ifndef ORIENTEERING_MODEL_COVER_ITINERARY_H
#define ORIENTEERING_MODEL_COVER_ITINERARY_H

#include "model/cover.h"

/* For each component. */
typedef struct {
    PrizeSum *onward; /* no walk from it collects more */
    int *exit;        /* the dart by which the richest path leaves it, or NO_DART */
} Itinerary;

Itinerary itinerary_find(Host *host, const Cover *cover);

static inline double itinerary_prize_from(const Itinerary *itinerary, const Cover *cover,
                                          int vertex)
{
    return prize_sum_value(itinerary->onward[cover->components.of[vertex]]);
}

#endif

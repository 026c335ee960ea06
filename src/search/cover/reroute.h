/* Finds a new way for a stretch of a walk, perhaps through quite another district. */
#ifndef ORIENTEERING_SEARCH_COVER_REROUTE_H
#define ORIENTEERING_SEARCH_COVER_REROUTE_H

#include "base/random.h"
#include "model/cover.h"
#include "model/solution.h"

/* The darts of a walk from `first` up to, but not including, `end`. */
typedef struct {
    int first, end;
} Stretch;

typedef struct {
    int *darts, count; /* in no particular order */
    int walk_end;      /* the vertex at which the whole walk then ends */
} Detour;

/*
 * Returns what takes the place of a stretch, which is not empty. The caller frees the darts. The
 * budget is finite, and the walk stays within it. `price` is the prize that a unit of cost usually
 * buys.
 */
Detour reroute(Host *host, const Cover *cover, const Solution *walk, Stretch stretch, double price,
               Random *random);

#endif

/* Iterated local search: disturb the tour, descend, and go back if that was a loss. */
#ifndef ORIENTEERING_KICK_H
#define ORIENTEERING_KICK_H

#include "search/record.h"
#include "search/walker.h"

typedef struct {
    int64_t most_kicks;
    double deadline;
    double temperature; /* the mean loss accepted at first, as a share of a mean leg; falls to 0 */
    bool roams;         /* also visits far nodes, and steers the price */
    Record *record;     /* NULL unless the walker's graph is the whole problem */
} Kicking;

void kick_repeatedly(Walker *walker, const Kicking *kicking);

#endif

/* One tour under improvement, with the nodes around which a better one may yet be found. */
#ifndef ORIENTEERING_WALKER_H
#define ORIENTEERING_WALKER_H

#include "core/random.h"
#include "search/tour.h"

typedef struct {
    const Graph *graph;
    Objective *objective;
    Random *random;
    Tour tour;
    Tour saved;  /* the tour before a kick */
    Tour fitted; /* scratch for a copy that meets the limit */

    bool *locked; /* may neither join the route nor leave it */

    int *queue; /* a ring of the nodes that are awake */
    bool *awake;
    int queue_head, queue_size;
} Walker;

Walker *walker_new(const Graph *graph, Objective *objective, Random *random);

/* Inserts the pinned nodes that the tour lacks. */
void walker_take_in_pinned(Walker *walker);

void walker_wake(Walker *walker, int node);
void walker_wake_all(Walker *walker);

/* Wakes the nodes at which one insertion or removal would pay, as after a change of price. */
void walker_wake_bargains(Walker *walker);

/* Makes improving moves until no node is awake or the deadline comes. */
void walker_descend(Walker *walker, double deadline);

#endif

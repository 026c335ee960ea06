/* A base tour with some cycles of a difference applied, and the subtours that they leave mended. */
#ifndef ORIENTEERING_CHILD_H
#define ORIENTEERING_CHILD_H

#include "core/sort.h"
#include "search/cycles.h"

/* One leg end that changed. */
typedef struct {
    int node, end;
    int before, after;
} Relink;

typedef struct {
    int parent;
    int size;   /* at a root: the nodes in the subtour; 0 once it is dropped */
    int member; /* any one of them */
} Part;

typedef struct {
    const Tour *base;
    int (*links)[2]; /* each node's two neighbours; itself twice when it is left out */
    Totals change;

    Relink *relinks;
    int relink_count, relink_capacity;

    /* The cuts divide the base into stretches. These, and each new node, are the parts. */
    Keyed *cuts;
    int cut_count;
    Part *parts;
    int part_count;
    int *part_of; /* of the nodes on the applied cycles */

    int *subtour;
    bool *in_subtour;
} Child;

Child child_new(const Graph *graph);

/* Makes the child equal to `base`, which must not change until child_detach. */
void child_attach(Child *child, const Tour *base);
void child_detach(Child *child);

/* Returns false if the subtours could not be joined. Either way, child_revert comes next. */
bool child_make(Child *child, const Objective *objective, const Cycle *const *cycles, int count);
void child_revert(Child *child);

/* Writes the child out. Returns false if a start no longer leads to its own finish. */
bool child_route(const Child *child, Route *route);

#endif

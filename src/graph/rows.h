/* Costs between places by one search from each, within a limit on the work. */
#ifndef ORIENTEERING_GRAPH_ROWS_H
#define ORIENTEERING_GRAPH_ROWS_H

#include "graph/digraph.h"

/* The distinct vertices at which a problem has nodes. */
typedef struct {
    const Digraph *digraphs; /* by heading */
    const int *vertices;     /* NO_VERTEX stands for one that no path touches */
    int count;
    const int *terminals; /* some indexes into `vertices`, whose costs matter most */
    int terminal_count;
} Endpoints;

/*
 * Fills a matrix of `count` by `count`, and returns NULL if `seconds` were enough to make it exact.
 * Otherwise each entry is the cost of some path, or INFINITY, and it returns a matrix of lower
 * bounds. Both are exact near each place, and for the first few terminals.
 */
double *rows_fill_matrix(Host *host, const Endpoints *endpoints, double seconds, double *matrix);

#endif

/* Costs between places by one search from each, within a limit on the work. */
#ifndef ORIENTEERING_GRAPH_ROWS_H
#define ORIENTEERING_GRAPH_ROWS_H

#include "graph/digraph.h"

/*
 * The distinct places at which a problem has nodes. Near a rule on turns, a place is left at one
 * vertex and entered at another. Links that cost nothing lead from the first to the second, over a
 * vertex that other paths may pass. NO_VERTEX stands for a place that no path touches.
 */
typedef struct {
    const Digraph *digraphs; /* by heading */
    const int *vertices[2];  /* at which a search in each heading begins */
    const int *passing;
    int count;
    const int *terminals; /* some of the places, whose costs matter most */
    int terminal_count;
} Endpoints;

/*
 * Fills a matrix of `count` by `count`, and returns NULL if `seconds` were enough to make it exact.
 * Otherwise each entry is the cost of some path, or INFINITY, and it returns a matrix of lower
 * bounds. Both are exact near each place, and for the first few terminals.
 */
double *rows_fill_matrix(Host *host, const Endpoints *endpoints, double seconds, double *matrix);

/* Fills the same matrix exactly, and another with the length of each shortest cheapest way. */
void rows_fill_with_lengths(Host *host, const Endpoints *endpoints, double *matrix,
                            double *lengths);

#endif

/*
 * A route under local search. Ties join each finish to the next start and the last to the first, so
 * every shape of problem is one cycle. It is kept as an array from START to the last finish.
 */
#ifndef ORIENTEERING_TOUR_H
#define ORIENTEERING_TOUR_H

#include "core/route.h"
#include "search/graph.h"
#include "search/objective.h"

/* The stored leg of a tie: a move that would cut one can never gain. */
#define TIE (-INFINITY)

typedef struct {
    const Graph *graph;
    Route route;
    int *place;  /* of each node in the route; ~node for one that is not on it */
    double *leg; /* from each place to the next */
    Totals totals;

    /* If directed: what walking each leg backwards adds, and the sum of that before each place. */
    double *twist, *turn;

    /* A part of a larger route: the totals include this much that lies outside. */
    Totals outside;

    int *spare_nodes;
    double *spare_legs;
} Tour;

/* The places from `first` to `last`, in either direction; or one new node, as ~node in both. */
typedef struct {
    int first, last;
} Piece;

Tour tour_new(const Graph *graph);
void tour_load(Tour *tour, const Route *route);
void tour_copy(Tour *target, const Tour *source);

static inline int tour_node(const Tour *tour, int place)
{
    return place < 0 ? ~place : tour->route.nodes[place];
}

static inline bool tour_has(const Tour *tour, int node)
{
    return tour->place[node] >= 0;
}

/* Whether the cycle of these pieces still takes each start to its own finish. */
bool tour_keeps_paths(const Tour *tour, const Piece *pieces, int count);

/* Becomes the cycle of these pieces, which may begin anywhere and run either way. */
void tour_splice(Tour *tour, const Piece *pieces, int count, Totals change);

/* A place to put a node, and what that adds to the length. */
typedef struct {
    int after; /* NO_NODE when there is none */
    double length;
} Opening;

/* The cheapest opening beside the node's candidates. */
Opening tour_near_opening(const Tour *tour, int node);

/* The cheapest opening anywhere. */
Opening tour_best_opening(const Tour *tour, int node);

void tour_insert(Tour *tour, int node, Opening opening);

/* The change that taking out the places from `first` to `last` makes. None of them is pinned. */
Totals tour_removal(const Tour *tour, int first, int last);
void tour_remove(Tour *tour, int first, int last);

#endif

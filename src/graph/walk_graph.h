/*
 * Streets as a plain directed graph in which every walk from the start obeys the rules on turns.
 *
 * Without rules, each junction is one vertex and each piece of street has at most two arcs. With
 * rules, a junction has a further vertex for each way of arriving that limits the way on. A piece
 * then has an arc from each vertex that may turn onto it. The start may have no arc that enters it,
 * and the finish none that leaves it, so they can differ even on a round trip.
 *
 * The pieces and junctions alone are the same streets without the rules, which is of use to bounds.
 */
#ifndef ORIENTEERING_GRAPH_WALK_GRAPH_H
#define ORIENTEERING_GRAPH_WALK_GRAPH_H

#include <stdbool.h>

#include "graph/arcs.h"

#define NO_PIECE (-1)

/* An edge, or a part of one that the start or the finish cuts off. */
typedef struct {
    int ends[2];    /* junctions */
    double cost[2]; /* by direction, without turns; INFINITY where it is closed */
    double prize;
} Piece;

typedef struct {
    int tail, head; /* these are equal for a street that is a loop */
    int piece;      /* NO_PIECE for a link of no length between two vertices of one junction */
    int direction;
    double cost; /* includes that of the turn onto the piece */
} WalkArc;

typedef struct {
    WalkArc *arcs;
    int arc_count, vertex_count;
    Piece *pieces;
    int piece_count, junction_count;
    int *junction;     /* of each vertex */
    int start, finish; /* vertices; the finish is NO_VERTEX if it is free */
    bool has_turns;    /* if not, vertex v is junction v */
} WalkGraph;

#endif

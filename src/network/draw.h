/* The line that legs take along the streets. Each leg is checked against the rules on turns. */
#ifndef ORIENTEERING_NETWORK_DRAW_H
#define ORIENTEERING_NETWORK_DRAW_H

#include "graph/dijkstra.h"
#include "network/street_graph.h"

/* Must not outlive its graph. */
typedef struct {
    const StreetGraph *graph;
    Dijkstra search;
    int *arcs; /* the graph's, of the last leg */
    int arc_count, arc_capacity;

    double *points; /* of network->dimensions numbers each; no point repeats the one before */
    int point_count, number_capacity;
    double length; /* on the map, or in metres for longitude and latitude */

    /* An id is listed again only after a junction, and for a line that was cut only at a U-turn. */
    int64_t *edge_ids;
    int edge_count, edge_capacity;
    int last_arc; /* the network's */
} Drawing;

Drawing drawing_new(const StreetGraph *graph);

/* Begins a new line at a node's place. */
void drawing_begin(Drawing *drawing, int node);

/* Adds the quickest way between the places of two nodes. Returns its cost, or INFINITY for none. */
double drawing_add_leg(Drawing *drawing, int from, int to);

/*
 * Replaces the line by a part of the leg that was added last, which began at the node `from`. The
 * part lies between two shares of the leg's cost.
 */
void drawing_cut_leg(Drawing *drawing, int from, double begin, double end);

/* Adds the arcs in `arcs`, which begin at the last point. Returns their cost by the given rules. */
double drawing_add_arcs(Drawing *drawing);

/* Replaces the line by that of one part of an edge. */
void drawing_of_part(Drawing *drawing, const EdgePart *part);

/* Adds a node's own point, which may lie apart from the line that leads to its junction. */
void drawing_add_place(Drawing *drawing, int node);

/* A line needs two points, so one that has not moved gets its point again. */
void drawing_end(Drawing *drawing);

#endif

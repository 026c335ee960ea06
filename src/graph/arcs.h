/* A graph as a list of its arcs, and the words that all graph code shares. */
#ifndef ORIENTEERING_GRAPH_ARCS_H
#define ORIENTEERING_GRAPH_ARCS_H

#define NO_VERTEX (-1)

/* A direction along an edge is also the index of the end that it leaves from. */
enum {
    FORWARD,
    BACKWARD
};

/* A search goes along the arcs from a start, or against them from a finish. */
typedef enum {
    OUTWARD,
    INWARD
} Heading;

/* Up to two arcs between the same vertices. Arc 2 * p + d is direction d of pair p. */
typedef struct {
    int ends[2];
    double cost[2]; /* from each end to the other; INFINITY for no arc */
} ArcPair;

/* The streets without their rules on turns. No leg costs less than its shortest path here. */
typedef struct {
    const ArcPair *pairs;
    int pair_count, vertex_count;
    const int *vertices; /* the graph's vertex for each of the problem's, or NO_VERTEX */
} StreetArcs;

#endif

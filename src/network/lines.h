/* Lengths along an edge's line, and places on it. */
#ifndef ORIENTEERING_NETWORK_LINES_H
#define ORIENTEERING_NETWORK_LINES_H

#include "network/edge_table.h"
#include "network/plane.h"

#define NO_EDGE (-1)

typedef struct {
    int edge;     /* or NO_EDGE, for none */
    int segment;  /* it lies between this point of the line and the next */
    double share; /* of the edge's length from its source; 0 and 1 are its ends */
    double point[3];
} Place;

/* On the map, without z. It is in metres if there is a spheroid. */
double line_length(Host *host, const Spheroid *spheroid, const Edge *edge);

/* The share of the line's length that lies before a place `along` one of its segments. */
double line_share_at(Host *host, const Spheroid *spheroid, const Edge *edge, int segment,
                     double along);

/* Writes the point that lies `along` a segment, with z if there are three dimensions. */
void line_point_at(const Spheroid *spheroid, const Edge *edge, int segment, double along,
                   double *point);

/* The place at a share of the line's length. The caller fills in its `edge`. */
Place line_place_at(Host *host, const Spheroid *spheroid, const Edge *edge, double share);

/*
 * The part of a cost or a prize that lies between two shares of a line. The parts of one line add
 * up to the whole exactly, and a closed direction stays closed.
 */
double amount_between(double amount, double begin, double end);

/* The same for a cost, but a part that is a decimal stays one, as a tenth of 3 does. */
double cost_of_part(double cost, double begin, double end);

#endif

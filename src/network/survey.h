/* Signs that a table of edges does not mean what it says. They come from samples of its edges. */
#ifndef ORIENTEERING_NETWORK_SURVEY_H
#define ORIENTEERING_NETWORK_SURVEY_H

#include "network/edge_index.h"

typedef struct {
    bool looks_like_degrees; /* the coordinates could be longitude and latitude of streets */
    double speed;            /* the median of length over cost; 0 if no edge has one */
    bool costs_are_degrees;  /* most edges cost their length in the unit of the coordinates */

    /* An edge whose two costs differ as those of nearly all edges do, by a large factor. */
    int lopsided_edge; /* or NO_EDGE */
} Survey;

Survey survey_network(const Network *network);

/* Two edges that meet at a point which is not an end of the second, so they do not connect. */
typedef struct {
    bool found;
    int64_t ids[2];
    double point[2];
} MissedJunction;

MissedJunction find_missed_junction(const EdgeIndex *index);

#endif

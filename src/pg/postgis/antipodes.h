/* Geography cannot hold a leg between opposite points of the globe. */
#ifndef ORIENTEERING_PG_POSTGIS_ANTIPODES_H
#define ORIENTEERING_PG_POSTGIS_ANTIPODES_H

#include "pg/call.h"

typedef struct {
    double *places;
    int count, dimensions;
    double length;
} Line;

static inline double *line_vertex(const Line *line, int index)
{
    return line->places + (size_t)index * line->dimensions;
}

/* Returns the line with one more vertex inside each such leg. It is still within the budget. */
Line split_antipodal_legs(Call *call, Line line);

#endif

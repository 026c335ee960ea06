/* Makes geometry and geography values. Coordinates come in the dimension and SRID of the frame. */
#ifndef ORIENTEERING_SHAPES_H
#define ORIENTEERING_SHAPES_H

#include "pg/frame.h"

Datum shape_line(const Frame *frame, const double *places, int count);

/* The same shape as geometry. */
Datum shape_as_geometry(Frame *frame, Oid geometry_type, Datum value);

#endif

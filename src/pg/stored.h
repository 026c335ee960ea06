/*
 * Short cuts past PostGIS's binary input and output, for millions of vertices. They use version
 * 2 of its stored form, which every later PostGIS must read, since it is what lies on disk.
 */
#ifndef ORIENTEERING_STORED_H
#define ORIENTEERING_STORED_H

#include "pg/ewkb.h"
#include "pg/frame.h"

/* False for anything but a plainly stored POINT that is not empty. */
bool stored_read_point(Datum value, EwkbPoint *point);

/* A POINT of type geometry, even in a frame of geography. */
Datum stored_point(const Frame *frame, const double *place);

/* A LINESTRING in the frame's type, without the optional bounding box. */
Datum stored_line(const Frame *frame, const double *places, int count);

#endif

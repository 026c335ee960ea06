/*
 * The format of a call: the type, SRID and dimension that all its points share. A place is a point
 * as the caller gave it: x, y and perhaps z, or any number of coordinates from a float8 array.
 */
#ifndef ORIENTEERING_PG_POSTGIS_POINT_FORMAT_H
#define ORIENTEERING_PG_POSTGIS_POINT_FORMAT_H

#include "pg/call.h"
#include "pg/input/label.h"
#include "pg/postgis/ewkb.h"

typedef enum {
    KIND_GEOMETRY,
    KIND_GEOGRAPHY,
    KIND_ARRAY
} PointKind;

typedef struct {
    PointKind kind;
    Oid type;
    FmgrInfo send;
    bool stored_form_is_known;
    bool on_streets; /* the points are only snapped, so Z is ignored and degrees do no harm */
    int dimensions;  /* 0 until the first point, which sets the format */
    int32 srid;
    Label first;
    EwkbPoint last; /* the point that was read last, with its measure */
} PointFormat;

/* `type` is geometry, geography or float8[]. */
void point_format_init(PointFormat *format, Oid type);

/*
 * Checks a PostGIS value and writes its place, or returns false if it is empty. It may leave
 * garbage in the current memory context.
 */
bool point_format_read_point(PointFormat *format, Datum value, Label label, double *place);

/* Refuses coordinates that are not finite, and turns -0 into 0. */
void point_format_check_place(const PointFormat *format, Label label, double *place);

#endif

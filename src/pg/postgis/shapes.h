/* Makes geometry and geography values, through the type's own binary input. */
#ifndef ORIENTEERING_PG_POSTGIS_SHAPES_H
#define ORIENTEERING_PG_POSTGIS_SHAPES_H

#include "pg/postgis/point_format.h"

typedef struct {
    FmgrInfo receive;
    Oid parameter;
    int32 srid;
    int dimensions; /* 2 or 3 */
} ShapeWriter;

/* `type` is geometry or geography. The writer lasts as long as the current memory context. */
ShapeWriter shape_writer(Oid type, int32 srid, int dimensions);

Datum shape_point(ShapeWriter *writer, const double *place);
Datum shape_measured_point(ShapeWriter *writer, const double *place); /* M comes last */
Datum shape_line(ShapeWriter *writer, const double *places, int count);

/* A MULTILINESTRING. `ends` holds the number of places up to the end of each line. */
Datum shape_lines(ShapeWriter *writer, const double *places, const int *ends, int count);

/* Converts a value in `format` to geometry. The value keeps its own SRID and dimensions. */
Datum shape_as_geometry(ShapeWriter *writer, PointFormat *format, Datum value);

#endif

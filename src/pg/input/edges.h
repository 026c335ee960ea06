/* Reads edges_sql: lines, with the columns of pgRouting or without them, and rules on turns. */
#ifndef ORIENTEERING_PG_INPUT_EDGES_H
#define ORIENTEERING_PG_INPUT_EDGES_H

#include "network/edge_table.h"
#include "pg/postgis/point_format.h"

typedef struct {
    const char *sql;
    Oid geometry_type;
    const PointFormat *points; /* it has seen a point, whose SRID every line must have */
    bool with_prizes;
} EdgeSource;

/* Fills an empty table, and returns the spheroid if the lines are in longitude and latitude. */
const Spheroid *edges_read(Call *call, EdgeSource source, EdgeTable *table);

/* For a point or a line whose SRID is in degrees, and whose y is beyond 90. */
void edges_refuse_latitude(Label label, double latitude, int32 srid);

#endif

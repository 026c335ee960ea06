/* Extended well-known binary, the form in which PostGIS's types are sent and received. */
#ifndef ORIENTEERING_PG_POSTGIS_EWKB_H
#define ORIENTEERING_PG_POSTGIS_EWKB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    EWKB_POINT, /* a POINT, or a MULTIPOINT of one */
    EWKB_LINE,  /* a LINESTRING, or a MULTILINESTRING of one */
    EWKB_EMPTY, /* of any type; a point whose x and y are NaN is written the same way */
    EWKB_OTHER_SHAPE,
    EWKB_MALFORMED
} EwkbContent;

#define EWKB_TYPE_POINT 1
#define EWKB_TYPE_LINESTRING 2
#define EWKB_TYPE_MULTILINESTRING 5

typedef struct {
    uint32_t type; /* of the whole shape */
    int32_t srid;  /* 0 if it has none */
    bool has_z, has_measure;
    double xyz[3], measure;
} EwkbPoint;

EwkbContent ewkb_read_point(const uint8_t *bytes, size_t size, EwkbPoint *point);

typedef struct {
    uint32_t type; /* of the whole shape */
    int32_t srid;
    uint32_t line_count; /* without empty ones */

    /* Of the line, which stays in the bytes that were read. */
    uint32_t point_count;
    bool has_z, has_m, swapped;
    const uint8_t *points;
} EwkbLine;

EwkbContent ewkb_read_line(const uint8_t *bytes, size_t size, EwkbLine *line);

/* The lines of a shape, one by one. ewkb_read_line must have found it well formed, with a line. */
typedef struct {
    const uint8_t *next;
    size_t left;
} EwkbParts;

/* Begin with all the bytes. Sets the points of `line`, or returns false after the last line. */
bool ewkb_next_line(EwkbParts *parts, EwkbLine *line);

/* Writes x, y and, if it has one, z of a point of an EWKB_LINE. */
void ewkb_line_point(const EwkbLine *line, uint32_t index, double *xyz);

/* Returns a name such as "LINESTRING". */
const char *ewkb_type_name(uint32_t type);

/* A POINT or LINESTRING is this header followed by native doubles. Returns the header's size. */
#define EWKB_MAX_HEADER_SIZE 13
size_t ewkb_write_header(uint8_t *target, uint32_t type, int32_t srid, bool has_z, bool has_measure,
                         uint32_t count);

#endif

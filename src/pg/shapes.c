#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"

#include "pg/ewkb.h"
#include "pg/shapes.h"

/*
 * PostGIS computes the bounding box of a line that it receives, and cannot be cancelled meanwhile:
 * half a second for a million vertices of geography. So a line longer than this is written in
 * PostGIS's stored form, without the optional box. Every later PostGIS reads that form, as it is
 * what lies on disk.
 */
#define MOST_RECEIVED_VERTICES 50000

#define STORED_Z 0x01
#define STORED_GEODETIC 0x08
#define STORED_VERSION_2 0x40

typedef struct {
    int32 varlena_header;
    uint8 srid[3]; /* big-endian */
    uint8 flags;
    uint32 type, vertex_count;
    double coordinates[FLEXIBLE_ARRAY_MEMBER];
} StoredLine;

static Datum stored_line(const Frame *frame, const double *places, int count)
{
    size_t coordinates = (size_t)count * frame->dimensions;
    size_t size = offsetof(StoredLine, coordinates) + coordinates * sizeof(double);
    StoredLine *line = palloc(size);
    SET_VARSIZE(line, size);
    for (int i = 0; i < 3; i++)
        line->srid[i] = (uint8)(frame->srid >> (16 - 8 * i));
    line->flags = STORED_VERSION_2 | (frame->dimensions == 3 ? STORED_Z : 0) |
                  (frame->kind == KIND_GEOGRAPHY ? STORED_GEODETIC : 0);
    line->type = EWKB_TYPE_LINESTRING;
    line->vertex_count = count;
    for (size_t i = 0; i < coordinates; i++) {
        line->coordinates[i] = places[i];
        CHECK_FOR_INTERRUPTS();
    }
    return PointerGetDatum(line);
}

/* Through the type's own binary input, which needs no name to be looked up. */
static Datum receive(Oid type, const void *header, size_t header_size, const void *body,
                     size_t body_size)
{
    StringInfoData message;
    initStringInfo(&message);
    appendBinaryStringInfo(&message, header, (int)header_size);
    appendBinaryStringInfo(&message, body, (int)body_size);

    Oid function = InvalidOid, parameter = InvalidOid;
    getTypeBinaryInputInfo(type, &function, &parameter);
    Datum value = OidReceiveFunctionCall(function, &message, parameter, -1);
    pfree(message.data);
    return value;
}

Datum shape_point(const Frame *frame, Oid type, const double *place)
{
    uint8_t header[EWKB_MAX_HEADER_SIZE];
    const uint8_t *end = ewkb_begin_point(header, frame->srid, frame->dimensions == 3);
    return receive(type, header, end - header, place, sizeof(double) * frame->dimensions);
}

Datum shape_line(const Frame *frame, const double *places, int count)
{
    if (count > MOST_RECEIVED_VERTICES)
        return stored_line(frame, places, count);
    uint8_t header[EWKB_MAX_HEADER_SIZE];
    const uint8_t *end = ewkb_begin_line(header, frame->srid, frame->dimensions == 3, count);
    return receive(frame->type, header, end - header, places,
                   sizeof(double) * frame->dimensions * count);
}

Datum shape_as_geometry(Frame *frame, Oid geometry_type, Datum value)
{
    if (frame->kind == KIND_GEOMETRY)
        return value;
    const bytea *ewkb = SendFunctionCall(&frame->send, value);
    return receive(geometry_type, "", 0, VARDATA(ewkb), VARSIZE(ewkb) - VARHDRSZ);
}

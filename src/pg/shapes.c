#include "postgres.h"

#include "lib/stringinfo.h"
#include "utils/lsyscache.h"

#include "pg/shapes.h"
#include "pg/stored.h"

/*
 * PostGIS computes the bounding box of a line that it receives, and cannot be cancelled meanwhile:
 * half a second for a million vertices of geography.
 */
#define MOST_RECEIVED_VERTICES 50000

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

Datum shape_line(const Frame *frame, const double *places, int count)
{
    if (count > MOST_RECEIVED_VERTICES)
        return stored_line(frame, places, count);
    uint8_t header[EWKB_LINE_HEADER_SIZE];
    ewkb_line_header(header, frame->srid, frame->dimensions == 3, count);
    return receive(frame->type, header, sizeof header, places,
                   sizeof(double) * frame->dimensions * count);
}

Datum shape_as_geometry(Frame *frame, Oid geometry_type, Datum value)
{
    if (frame->kind == KIND_GEOMETRY)
        return value;
    const bytea *ewkb = SendFunctionCall(&frame->send, value);
    return receive(geometry_type, "", 0, VARDATA(ewkb), VARSIZE(ewkb) - VARHDRSZ);
}

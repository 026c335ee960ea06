#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "pg/postgis/ewkb.h"
#include "pg/postgis/shapes.h"

ShapeWriter shape_writer(Oid type, int32 srid, int dimensions)
{
    ShapeWriter writer = {.srid = srid, .dimensions = dimensions};
    Oid function = InvalidOid;
    getTypeBinaryInputInfo(type, &function, &writer.parameter);
    fmgr_info(function, &writer.receive);
    return writer;
}

static Datum receive(ShapeWriter *writer, const void *header, size_t header_size, const void *body,
                     size_t body_size)
{
    size_t size = header_size + body_size;
    if (!AllocSizeIsValid(size + 1))
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the path takes %zu bytes, above the limit of 1 GB on a value", size));
    StringInfoData message = {.data = palloc(size + 1), .len = (int)size, .maxlen = (int)size + 1};
    memcpy(message.data, header, header_size);
    memcpy(message.data + header_size, body, body_size);
    message.data[size] = '\0';

    Datum value = ReceiveFunctionCall(&writer->receive, &message, writer->parameter, -1);
    pfree(message.data);
    return value;
}

static Datum shape(ShapeWriter *writer, uint32 type, bool measured, const double *places, int count)
{
    uint8_t header[EWKB_MAX_HEADER_SIZE];
    size_t size =
        ewkb_write_header(header, type, writer->srid, writer->dimensions == 3, measured, count);
    return receive(writer, header, size, places,
                   sizeof(double) * (writer->dimensions + measured) * count);
}

Datum shape_point(ShapeWriter *writer, const double *place)
{
    return shape(writer, EWKB_TYPE_POINT, false, place, 1);
}

Datum shape_measured_point(ShapeWriter *writer, const double *place)
{
    return shape(writer, EWKB_TYPE_POINT, true, place, 1);
}

Datum shape_line(ShapeWriter *writer, const double *places, int count)
{
    return shape(writer, EWKB_TYPE_LINESTRING, false, places, count);
}

Datum shape_lines(ShapeWriter *writer, const double *places, const int *ends, int count)
{
    bool has_z = writer->dimensions == 3;
    uint8_t header[EWKB_MAX_HEADER_SIZE];
    StringInfoData body;
    initStringInfo(&body);
    for (int line = 0, begin = 0; line < count; begin = ends[line++]) {
        int points = ends[line] - begin;
        size_t size =
            ewkb_write_header(header, EWKB_TYPE_LINESTRING, writer->srid, has_z, false, points);
        appendBinaryStringInfo(&body, (const char *)header, (int)size);
        appendBinaryStringInfo(
            &body, (const char *)(places + (size_t)begin * writer->dimensions),
            (int)Min(sizeof(double) * writer->dimensions * points, MaxAllocSize));
        CHECK_FOR_INTERRUPTS();
    }
    size_t size =
        ewkb_write_header(header, EWKB_TYPE_MULTILINESTRING, writer->srid, has_z, false, count);
    Datum value = receive(writer, header, size, body.data, body.len);
    pfree(body.data);
    return value;
}

Datum shape_as_geometry(ShapeWriter *writer, PointFormat *format, Datum value)
{
    if (format->kind == KIND_GEOMETRY)
        return value;
    const bytea *ewkb = SendFunctionCall(&format->send, value);
    return receive(writer, "", 0, VARDATA(ewkb), VARSIZE(ewkb) - VARHDRSZ);
}

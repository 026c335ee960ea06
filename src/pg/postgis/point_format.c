#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/lsyscache.h"

#include "pg/postgis/point_format.h"
#include "pg/postgis/stored.h"
#include "pg/postgis/types.h"

void point_format_init(PointFormat *format, Oid type)
{
    *format = (PointFormat){.kind = KIND_ARRAY, .type = type};
    if (type == FLOAT8ARRAYOID)
        return;
    Oid send = InvalidOid;
    bool varlena = false;
    format->stored_form_is_known = postgis_major_version(type) == STORED_FORM_MAJOR_VERSION;
    format->kind = type == postgis_type(type, "geography") ? KIND_GEOGRAPHY : KIND_GEOMETRY;
    getTypeBinaryOutputInfo(type, &send, &varlena);
    fmgr_info(send, &format->send);
}

static void match_format(PointFormat *format, const EwkbPoint *point, Label label)
{
    int dimensions = point->has_z && !format->on_streets ? 3 : 2;
    if (format->dimensions == 0) {
        format->dimensions = dimensions;
        format->srid = point->srid;
        format->first = label;
    }
    if (point->srid != format->srid)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s has SRID %d, but %s has SRID %d", label_text(label), point->srid,
                       label_text(format->first), format->srid),
                point->srid == 0 || format->srid == 0
                    ? errhint("Give every point its SRID with ST_SetSRID.")
                    : errhint("Bring all points to one SRID with ST_Transform."));
    if (dimensions != format->dimensions)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s has a Z coordinate, but %s has none",
                       label_text(point->has_z ? label : format->first),
                       label_text(point->has_z ? format->first : label)),
                errhint("Apply ST_Force2D or ST_Force3D to all points."));
}

/* Reads any shape through the type's own binary output. Returns false if it is empty. */
static bool read_sent_point(PointFormat *format, Datum value, Label label, EwkbPoint *point)
{
    const bytea *ewkb = SendFunctionCall(&format->send, value);
    EwkbContent content =
        ewkb_read_point((const uint8_t *)VARDATA(ewkb), VARSIZE(ewkb) - VARHDRSZ, point);
    if (content == EWKB_OTHER_SHAPE)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is a %s, not a single point", label_text(label),
                       ewkb_type_name(point->type)),
                errhint("Take one point of it with ST_Centroid or ST_PointOnSurface, or all of "
                        "them with ST_DumpPoints."));
    if (content == EWKB_MALFORMED)
        ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
                errmsg("%s has a binary form that is not valid EWKB", label_text(label)));
    return content == EWKB_POINT;
}

bool point_format_read_point(PointFormat *format, Datum value, Label label, double *place)
{
    EwkbPoint *point = &format->last;
    bool plain = format->stored_form_is_known && stored_read_point(value, point);
    if (!plain && !read_sent_point(format, value, label, point))
        return false;
    match_format(format, point, label);
    memcpy(place, point->xyz, format->dimensions * sizeof(double));
    point_format_check_place(format, label, place);
    return true;
}

void point_format_check_place(const PointFormat *format, Label label, double *place)
{
    for (int axis = 0; axis < format->dimensions; axis++) {
        if (!isfinite(place[axis]))
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s has a coordinate that is %s", label_text(label),
                           number_text(place[axis])),
                    errhint("Coordinates must be finite. Leave the point out, or make it NULL."));
        if (place[axis] == 0)
            place[axis] = 0;
    }
}
